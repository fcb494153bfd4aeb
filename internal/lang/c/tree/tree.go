package tree

import (
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

// Span is a stretch of a unit's text, in bytes. Code from a macro has the span of the macro's use.
type Span struct{ Start, End int }

// To runs from the start of this span to the end of another.
func (s Span) To(last Span) Span { return Span{s.Start, max(s.End, last.End)} }

// Unit is a translation unit.
type Unit struct {
	Source  *source.Unit
	Statics []*Symbol          // its functions and its variables that are not automatic, in order of declaration
	Exports map[string]*Symbol // those of them that other units can name, defined here or not
}

// Storage says where a symbol lives.
type Storage uint8

// The kinds of storage.
const (
	Automatic Storage = iota
	Static
	PerThread
	Code
)

// Symbol is a variable or a function. One that the compiler made has no name.
type Symbol struct {
	Name    string
	Type    *Type
	Storage Storage
	Unit    *Unit
	At      Span
	Aligned int64

	External     bool // other units can name it
	Defined      bool
	Initialised  bool
	Inline       bool // several units may define it
	Library      bool // the library declared it
	Scoped       bool // it is a static inside a function
	Literal      bool // it holds a string literal, which is Text
	AddressTaken bool
	Text         string

	Index int // of an automatic variable, in Function.Variables
	Init  []Init
	Body  *Function
}

// InMemory reports whether an automatic variable needs an object, and not only a register.
func (s *Symbol) InMemory() bool { return s.AddressTaken || !s.Type.IsScalar() }

// Init gives a part of an object its first value. Later ones override earlier ones.
type Init struct {
	Offset   int64
	BitField *Field // nil unless the part is one
	Value    *Expr  // a scalar, or a whole struct
}

// Function is the body of a function.
type Function struct {
	Variables []*Symbol // the parameters come first
	Params    int
	Labels    int
	HasGoto   bool
	Site      *Site // nil in a program with no rules
	Body      *Stmt
}

// Op says what an expression does.
type Op uint8

// The operations. Operands are evaluated in the order X, Y, Z, Args.
const (
	Constant    Op = iota // Value, in register form
	Variable              // Symbol, as an lvalue or a function
	Deref                 // *X
	Member                // X.Field
	Literal               // the compound literal Symbol, initialised by Body each time
	Address               // &X
	Cast                  // X converted to Type
	Unary                 // Arith X
	Binary                // X Arith Y, in the type of X; Swap exchanges the operands once they are evaluated
	Offset                // the pointer X moved by Y * Value bytes
	And                   // X && Y
	Or                    // X || Y
	Choose                // X ? Y : Z
	Comma                 // X, Y
	Assign                // X = Y
	Modify                // X = Y, where Y reads X as Old; with Swap the result is the old value
	Old                   // what the nearest Modify around it found in its X
	Call                  // X(Args)
	Block                 // ({ Body; X; }), where X may be nil
	VarArgs               // where the variadic arguments of this call are
	Alloca                // X new bytes in the frame
	Load                  // *X, read with Order
	Store                 // *X = Y, written with Order
	Update                // the old *X, which becomes itself combined with Y by isa.UpdateKind(Value)
	CompareSwap           // the old *X, which becomes Z if it equals Y
	Fence                 // a memory fence of Order
	Barrier               // a compiler barrier
	All                   // only in a rule: whether Z is true for each Symbol from X up to Y
	Count                 // only in a rule: the threads inside place Value for which X is true; with Swap, only those that are blocked
	Kept                  // only in a rule: the address of kept variable Y, of the thread that the Count at depth X has come to
)

// Expr is an expression.
type Expr struct {
	Op    Op
	Arith isa.Op
	Order isa.Order
	Swap  bool
	// Assigns is set if evaluating the expression may change an automatic variable.
	Assigns bool
	Type    *Type
	At      Span
	Text    string // what to show for an access, a call or the arithmetic of an assignment
	Value   uint64
	X, Y, Z *Expr
	Args    []*Expr
	Symbol  *Symbol
	Field   *Field
	Body    *Stmt
}

// BitField is the bit-field that the expression names, or nil.
func (e *Expr) BitField() *Field {
	if e.Op == Member && e.Field.BitField {
		return e.Field
	}
	return nil
}

// StringLiteral gives the text of an expression that is only the address of a string literal.
func (e *Expr) StringLiteral() (text string, is bool) {
	for e.Op == Cast {
		e = e.X
	}
	if e.Op == Address && e.X.Op == Variable && e.X.Symbol.Literal {
		return e.X.Symbol.Text, true
	}
	return "", false
}

// StmtKind says what a statement does.
type StmtKind uint8

// The kinds of statement.
const (
	Sequence StmtKind = iota // List in order; Variables are in scope until its end
	Evaluate                 // X, for its effects
	Declare                  // Symbol comes into scope and gets its Init
	If                       // if (X) Then else Else
	While                    // while (X) { Then; Label: Step; }; a nil X is true
	DoWhile                  // do { Then; Label: } while (X)
	Switch                   // goes to the one of Cases that has X, or else to Label; then Then
	Label                    // marks Label
	Goto                     // goes to Label
	Return                   // returns X, which may be nil
	Cross                    // passes Boundaries
)

// Stmt is a statement. Loops and switches end at the label Break.
type Stmt struct {
	Kind StmtKind
	At   Span
	// Written is set if the user wrote the statement, and it is not a piece of a macro or of another statement.
	Written, InBlock bool

	X, Step      *Expr
	Then, Else   *Stmt
	List         []*Stmt
	Variables    []*Symbol
	Symbol       *Symbol
	Cases        []Case
	Boundaries   []Boundary
	Label, Break int
}

// Case sends the values from Low to High to a label.
type Case struct {
	Low, High uint64
	Label     int
}
