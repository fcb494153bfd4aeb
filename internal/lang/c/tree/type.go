// Package tree is C with its types worked out and its conversions spelt out: what the checker of the source writes
// and the lowering reads. A finished tree is never changed, so that many compilations can share the library's.
package tree

import (
	"fmt"
	"strings"

	"molinete/internal/isa"
)

// Kind is the class of a Type.
type Kind uint8

// The kinds of type.
const (
	KindVoid Kind = iota
	KindBool
	KindInteger
	KindFloat
	KindPointer
	KindArray
	KindFunction
	KindRecord // a struct or a union
)

// Qualifiers is a set of type qualifiers.
type Qualifiers uint8

// The qualifiers.
const (
	Const Qualifiers = 1 << iota
	Volatile
	Atomic
)

// Type is a C type, as on x86-64.
type Type struct {
	Kind       Kind
	Scalar     isa.Scalar
	Qualifiers Qualifiers
	Name       string // of a number: "unsigned long", "enum colour"
	Alias      string // the typedef that named it
	Library    string // the library's typedef that named it, which an Alias of the user's does not hide
	Aligned    int64  // the alignment that an attribute asked for

	Elem    *Type   // of a pointer or an array, or the result of a function
	Len     int64   // of an array; Unsized if it was not given or is variable
	SizeVar *Symbol // holds the size in bytes of a variable-length array
	Record  *Record

	Params      []*Type
	Variadic    bool
	NoPrototype bool
}

// Unsized is the Len of an array with no constant length.
const Unsized = -1

// The basic types.
var (
	Void       = &Type{Kind: KindVoid, Name: "void"}
	Bool       = &Type{Kind: KindBool, Scalar: isa.U8, Name: "bool"}
	Char       = integer(isa.I8, "char")
	SChar      = integer(isa.I8, "signed char")
	UChar      = integer(isa.U8, "unsigned char")
	Short      = integer(isa.I16, "short")
	UShort     = integer(isa.U16, "unsigned short")
	Int        = integer(isa.I32, "int")
	UInt       = integer(isa.U32, "unsigned int")
	Long       = integer(isa.I64, "long")
	ULong      = integer(isa.U64, "unsigned long")
	LongLong   = integer(isa.I64, "long long")
	ULongLong  = integer(isa.U64, "unsigned long long")
	Float      = &Type{Kind: KindFloat, Scalar: isa.F32, Name: "float"}
	Double     = &Type{Kind: KindFloat, Scalar: isa.F64, Name: "double"}
	LongDouble = &Type{Kind: KindFloat, Scalar: isa.F64, Name: "long double"}
)

func integer(scalar isa.Scalar, name string) *Type {
	return &Type{Kind: KindInteger, Scalar: scalar, Name: name}
}

// PointerTo makes a pointer type.
func PointerTo(elem *Type) *Type { return &Type{Kind: KindPointer, Scalar: isa.U64, Elem: elem} }

// ArrayOf makes an array type.
func ArrayOf(elem *Type, length int64) *Type { return &Type{Kind: KindArray, Elem: elem, Len: length} }

// IsInteger reports whether the type is an integer, an enum or _Bool.
func (t *Type) IsInteger() bool { return t.Kind == KindInteger || t.Kind == KindBool }

// IsNumber reports whether the type is an integer or a float.
func (t *Type) IsNumber() bool { return t.IsInteger() || t.Kind == KindFloat }

// IsScalar reports whether a value of the type fits a register.
func (t *Type) IsScalar() bool { return t.IsNumber() || t.Kind == KindPointer }

// Is reports whether the type has a qualifier. An array has those of its elements.
func (t *Type) Is(q Qualifiers) bool {
	for t.Kind == KindArray {
		t = t.Elem
	}
	return t.Qualifiers&q != 0
}

// With adds qualifiers.
func (t *Type) With(q Qualifiers) *Type {
	if t.Qualifiers&q == q {
		return t
	}
	qualified := *t
	if t.Kind == KindArray {
		qualified.Elem = t.Elem.With(q)
	} else {
		qualified.Qualifiers |= q
	}
	return &qualified
}

// Bare drops the qualifiers.
func (t *Type) Bare() *Type {
	if t.Qualifiers == 0 {
		return t
	}
	bare := *t
	bare.Qualifiers = 0
	return &bare
}

// Promoted applies the integer promotions.
func (t *Type) Promoted() *Type {
	if t.IsInteger() && t.Size() < 4 {
		return Int
	}
	return t.Bare()
}

// Common is the type that the usual arithmetic conversions give two numbers.
func Common(a, b *Type) *Type {
	a, b = a.Promoted(), b.Promoted()
	switch {
	case (a.Kind == KindFloat) != (b.Kind == KindFloat):
		if a.Kind == KindFloat {
			return a
		}
	case a.Size() != b.Size():
		if a.Size() > b.Size() {
			return a
		}
	case a.Kind == KindInteger && (a.isLongLong() || b.isLongLong()):
		if a.Scalar.IsSigned() && b.Scalar.IsSigned() {
			return LongLong
		}
		return ULongLong
	case !a.Scalar.IsSigned():
		return a
	}
	return b
}

func (t *Type) isLongLong() bool { return t.Name == LongLong.Name || t.Name == ULongLong.Name }

// Compatible reports whether two declarations could mean one thing. It overlooks qualifiers, and since each file
// has its own copy of a struct, it knows structs by tag and size.
func Compatible(a, b *Type) bool {
	if a.Kind != b.Kind {
		return false
	}
	switch a.Kind {
	case KindPointer:
		return Compatible(a.Elem, b.Elem)
	case KindArray:
		return Compatible(a.Elem, b.Elem) && (a.Len == b.Len || a.Len == Unsized || b.Len == Unsized)
	case KindFunction:
		return Compatible(a.Elem, b.Elem) && (a.NoPrototype || b.NoPrototype || sameParameters(a, b))
	case KindRecord:
		x, y := a.Record, b.Record
		return x == y || x.Unit != y.Unit && x.Tag == y.Tag && (x.Size == y.Size || !x.Complete || !y.Complete)
	default:
		return a.Scalar == b.Scalar
	}
}

func sameParameters(a, b *Type) bool {
	if len(a.Params) != len(b.Params) || a.Variadic != b.Variadic {
		return false
	}
	for i, param := range a.Params {
		if param != b.Params[i] && !Compatible(param, b.Params[i]) {
			return false
		}
	}
	return true
}

// String spells the type as C does.
func (t *Type) String() string { return t.Declare("") }

// Declare spells a declaration of a name with the type.
func (t *Type) Declare(name string) string {
	if t.Alias != "" {
		return join(t.Alias, name)
	}
	switch t.Kind {
	case KindPointer:
		if t.Elem.Alias == "" && (t.Elem.Kind == KindArray || t.Elem.Kind == KindFunction) {
			return t.Elem.Declare("(*" + name + ")")
		}
		return t.Elem.Declare("*" + name)
	case KindArray:
		if t.Len == Unsized {
			return t.Elem.Declare(name + "[]")
		}
		return t.Elem.Declare(fmt.Sprintf("%s[%d]", name, t.Len))
	case KindFunction:
		return t.Elem.Declare(name + "(" + t.parameterList() + ")")
	case KindRecord:
		return join(t.Record.String(), name)
	default:
		return join(t.Name, name)
	}
}

func (t *Type) parameterList() string {
	var params []string
	for _, param := range t.Params {
		params = append(params, param.String())
	}
	switch {
	case t.Variadic:
		params = append(params, "...")
	case len(params) == 0 && !t.NoPrototype:
		return "void"
	}
	return strings.Join(params, ", ")
}

func join(base, declarator string) string { return strings.TrimSpace(base + " " + declarator) }
