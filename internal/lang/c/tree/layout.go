package tree

// Record is the body of a struct or union. Every qualified version of the type shares it.
type Record struct {
	Tag         string
	Unit        *Unit // where it was declared
	Union       bool
	Complete    bool
	Fields      []*Field
	Size, Align int64

	byName map[string]int // a member of an anonymous member maps to that member
}

// Field is a member. One without a name is an anonymous struct or union, or a bit-field that only pads.
type Field struct {
	Name      string
	Type      *Type
	Aligned   int64
	BitField  bool
	Bits      int64
	Offset    int64
	BitOffset int64 // where a bit-field starts in the Type at Offset
}

func (r *Record) String() string {
	if r.Union {
		return join("union", r.Tag)
	}
	return join("struct", r.Tag)
}

// Find gives the index of the field that has the name, or holds an anonymous member with it.
func (r *Record) Find(name string) (index int, found bool) {
	index, found = r.byName[name]
	return index, found
}

// Names yields every name that Find knows.
func (r *Record) Names(yield func(string) bool) {
	for name := range r.byName {
		if !yield(name) {
			return
		}
	}
}

// Define lays out the fields as gcc does. No field is aligned to more than ceiling, unless that is 0.
func (r *Record) Define(fields []*Field, packed bool, aligned, ceiling int64) {
	r.Fields, r.Align, r.Complete, r.byName = fields, max(aligned, 1), true, map[string]int{}
	var next, end int64 // in bits
	for i, field := range fields {
		if r.Union {
			next = 0
		}
		align := field.Type.Align()
		if packed {
			align = 1
		}
		if align = max(align, field.Aligned); ceiling > 0 {
			align = min(align, ceiling)
		}
		next = field.place(next, align)
		end = max(end, next)
		if field.Name != "" || !field.BitField {
			r.Align = max(r.Align, align)
		}
		r.index(field, i)
	}
	r.Size = AlignUp(AlignUp(end, 8)/8, r.Align)
}

func (r *Record) index(field *Field, i int) {
	if field.Name != "" {
		r.byName[field.Name] = i
	} else if field.Type.Kind == KindRecord {
		for name := range field.Type.Record.byName {
			r.byName[name] = i
		}
	}
}

// place puts the field at or after a bit, and gives the first bit after it.
func (f *Field) place(bit, align int64) int64 {
	if !f.BitField {
		f.Offset = AlignUp(bit, align*8) / 8
		return (f.Offset + f.Type.Size()) * 8
	}
	unit := f.Type.Size() * 8
	if f.Bits == 0 || bit/unit != (bit+f.Bits-1)/unit {
		bit = AlignUp(bit, unit)
	}
	f.Offset, f.BitOffset = bit/unit*unit/8, bit%unit
	return bit + f.Bits
}

// AlignUp rounds n up to a multiple of align.
func AlignUp(n, align int64) int64 { return (n + align - 1) / align * align }

// Size is the type's size in bytes, and 0 for an array with no constant length. As in gcc, void has size 1.
func (t *Type) Size() int64 {
	switch {
	case t.Kind == KindVoid || t.Kind == KindFunction:
		return 1
	case t.Kind == KindArray:
		return max(t.Len, 0) * t.Elem.Size()
	case t.Kind == KindRecord:
		return t.Record.Size
	case t.Name == LongDouble.Name:
		return 16
	default:
		return int64(t.Scalar.Size())
	}
}

// Align is the type's alignment in bytes.
func (t *Type) Align() int64 {
	switch t.Kind {
	case KindArray:
		return max(t.Aligned, t.Elem.Align())
	case KindRecord:
		return max(t.Aligned, t.Record.Align, 1)
	default:
		return max(t.Aligned, t.Size())
	}
}

// IsComplete reports whether an object of the type can be made.
func (t *Type) IsComplete() bool {
	switch t.Kind {
	case KindVoid, KindFunction:
		return false
	case KindArray:
		return t.Len != Unsized || t.SizeVar != nil
	case KindRecord:
		return t.Record.Complete
	default:
		return true
	}
}
