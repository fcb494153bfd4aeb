package lower

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// firstAddress is where a program that gcc links at a fixed address has its data. It starts a cache line.
const firstAddress = 0x404040

// placeVariables lays out the user's variables first, used or not, so that they are neighbours as they were written.
func (l *linker) placeVariables(unit *tree.Unit) {
	variables := slices.DeleteFunc(slices.Clone(unit.Statics), func(s *tree.Symbol) bool {
		return s.Storage == tree.Code || !s.Defined || s.Library || s.Name == ""
	})
	slices.SortStableFunc(variables, func(a, b *tree.Symbol) int { return cmp.Compare(a.At.Start, b.At.Start) })
	for _, symbol := range variables {
		l.variable(l.resolve(symbol, symbol.At))
	}
}

// variable gives the index of a resolved variable, among the globals or the thread-locals.
func (l *linker) variable(symbol *tree.Symbol) int {
	if index, known := l.globals[symbol]; known {
		return index
	}
	list := &l.program.Globals
	global := isa.Global{
		Name: symbol.Name, Type: l.describe(symbol.Type), Pos: symbol.Unit.Source.Pos(symbol.At.Start), Scoped: symbol.Scoped,
		ReadOnly: symbol.Literal || symbol.Type.Is(tree.Const) && !symbol.Type.Is(tree.Volatile),
		Hidden:   symbol.Name == "" || symbol.Library,
	}
	if symbol.Storage == tree.PerThread {
		list = &l.program.ThreadLocals
	} else {
		global.Address = uint64(tree.AlignUp(int64(l.nextAddress), max(symbol.Type.Align(), symbol.Aligned)))
		l.nextAddress = global.Address + uint64(max(symbol.Type.Size(), 1))
	}
	index := len(*list)
	*list, l.globals[symbol] = append(*list, global), index
	l.pending = append(l.pending, func() {
		image := l.image(symbol)
		(*list)[index].Init = image
	})
	return index
}

// address is the pointer to a global or a function.
func (l *linker) address(symbol *tree.Symbol, at tree.Span) isa.Pointer {
	if symbol = l.resolve(symbol, at); symbol.Storage == tree.Code {
		return isa.FuncPointer(l.function(symbol))
	}
	return isa.GlobalPointer(l.variable(symbol))
}

func (l *linker) bits(value tree.Value, at tree.Span) uint64 {
	if value.Symbol == nil {
		return value.Bits
	}
	return uint64(l.address(value.Symbol, at).Plus(int64(value.Bits)))
}

// image gives the first bytes of a variable's initial value.
func (l *linker) image(symbol *tree.Symbol) []byte {
	if symbol.Literal {
		return []byte(symbol.Text)
	}
	var size int64
	for _, init := range symbol.Init {
		size = max(size, init.Offset+init.Value.Type.Size())
	}
	if l.initialBytes += size; l.initialBytes > maxInitialBytes {
		fail(symbol.Unit, symbol.At, i18n.M("c.program-too-large"))
	}
	image := make([]byte, size)
	for _, init := range symbol.Init {
		l.write(image[init.Offset:][:init.Value.Type.Size()], init)
	}
	return image[:min(size, tree.AlignUp(int64(len(bytes.TrimRight(image, "\x00"))), 8))]
}

func (l *linker) write(to []byte, init tree.Init) {
	if init.Value.Type.Kind == tree.KindArray {
		copy(to, init.Value.Symbol.Text)
		return
	}
	value, _ := init.Value.Known()
	bits := init.Value.Type.Scalar.ToMemory(l.bits(value, init.Value.At))
	var word [8]byte
	if field := init.BitField; field != nil {
		copy(word[:], to)
		mask := maskOf(field)
		bits = binary.LittleEndian.Uint64(word[:])&^mask | bits<<field.BitOffset&mask
	}
	binary.LittleEndian.PutUint64(word[:], bits)
	copy(to, word[:])
}

func maskOf(field *tree.Field) uint64 { return (1<<field.Bits - 1) << field.BitOffset }

// typeKey lets a struct that points to itself be described once.
type typeKey struct {
	record *tree.Record
	name   string
}

// describe gives the type as the page shows it.
func (l *linker) describe(t *tree.Type) *isa.Type {
	d := &isa.Type{Size: int(t.Size()), Scalar: t.Scalar}
	switch {
	case isOpaque(t):
		d.Kind, d.Name = isa.KindOpaque, t.Library
	case t.Kind == tree.KindPointer:
		if d.Kind = isa.KindPointer; t.Elem.Kind != tree.KindVoid && t.Elem.Kind != tree.KindFunction {
			d.Elem = l.describe(t.Elem)
		}
	case t.Kind == tree.KindArray:
		d.Kind, d.Elem, d.Len = isa.KindArray, l.describe(t.Elem), int(max(t.Len, 0))
	case t.Kind == tree.KindRecord:
		return l.describeRecord(t, d)
	default:
		d.Name = t.Name
	}
	return d
}

func (l *linker) describeRecord(t *tree.Type, d *isa.Type) *isa.Type {
	key := typeKey{t.Record, t.String()}
	if known := l.types[key]; known != nil {
		return known
	}
	d.Kind, d.Name, l.types[key] = isa.KindStruct, key.name, d
	if shared := l.types[typeKey{record: t.Record}]; shared != nil && shared.Fields != nil {
		d.Fields = shared.Fields
		return d
	}
	for _, f := range t.Record.Fields {
		if f.Name != "" || !f.BitField {
			d.Fields = append(d.Fields, isa.Field{
				Name: f.Name, Offset: int(f.Offset), Type: l.describe(f.Type), BitOffset: int(f.BitOffset), Bits: int(f.Bits),
			})
		}
	}
	l.types[typeKey{record: t.Record}] = d
	return d
}

// isOpaque knows the library's handles, and its structs whose members are not for users.
func isOpaque(t *tree.Type) bool {
	if t.Library == "" || t.Kind != tree.KindRecord {
		return strings.HasPrefix(t.Library, "pthread_") || t.Library == "thrd_t"
	}
	return len(t.Record.Fields) == 0 || strings.HasPrefix(t.Record.Fields[0].Name, "__")
}
