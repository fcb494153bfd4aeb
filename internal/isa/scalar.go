package isa

import "math"

// Scalar is the type of a value in a register. A pointer is a U64, and a long double is an F64.
type Scalar uint8

// The scalar types.
const (
	I64 Scalar = iota
	U64
	I32
	U32
	I16
	U16
	I8
	U8
	F64
	F32
)

var scalarSizes = [...]int{I64: 8, U64: 8, I32: 4, U32: 4, I16: 2, U16: 2, I8: 1, U8: 1, F64: 8, F32: 4}

// Size is the number of bytes that the type takes in memory.
func (s Scalar) Size() int { return scalarSizes[s] }

// IsFloat reports whether the type is float or double.
func (s Scalar) IsFloat() bool { return s >= F64 }

// IsSigned reports whether the type is a signed integer.
func (s Scalar) IsSigned() bool { return s < F64 && s%2 == 0 }

// Wrap cuts an integer down to the type and extends it again.
func (s Scalar) Wrap(v uint64) uint64 {
	switch s {
	case I32:
		return uint64(int32(v))
	case U32:
		return uint64(uint32(v))
	case I16:
		return uint64(int16(v))
	case U16:
		return uint64(uint16(v))
	case I8:
		return uint64(int8(v))
	case U8:
		return uint64(uint8(v))
	default:
		return v
	}
}

// FromMemory turns the bytes of a value, read as a little-endian number, into its register form.
func (s Scalar) FromMemory(bits uint64) uint64 {
	if s == F32 {
		return math.Float64bits(float64(math.Float32frombits(uint32(bits))))
	}
	return s.Wrap(bits)
}

// ToMemory is the inverse of FromMemory. The bits above the type's size are zero.
func (s Scalar) ToMemory(v uint64) uint64 {
	if s == F32 {
		return uint64(math.Float32bits(float32(math.Float64frombits(v))))
	}
	return v & (math.MaxUint64 >> (64 - 8*s.Size()))
}

func (s Scalar) fromFloat(f float64) uint64 {
	if s == F32 {
		f = float64(float32(f))
	}
	return math.Float64bits(f)
}

// Convert turns a value of type from into this type, as a cast does on x86-64.
func (s Scalar) Convert(v uint64, from Scalar) uint64 {
	switch {
	case from.IsFloat() && s.IsFloat():
		return s.fromFloat(math.Float64frombits(v))
	case from.IsFloat():
		return s.truncate(math.Float64frombits(v))
	case s.IsFloat() && from.IsSigned():
		return s.fromFloat(float64(int64(v)))
	case s.IsFloat():
		return s.fromFloat(float64(v))
	default:
		return s.Wrap(v)
	}
}

// truncate spells out the cases that are out of range, because Go leaves them to the host's processor.
func (s Scalar) truncate(f float64) uint64 {
	const topBit = 1 << 63
	switch {
	case s == U64 && f >= topBit && f < 2*topBit:
		return uint64(f)
	case s == I32 && !(f > math.MinInt32-1 && f < math.MaxInt32+1):
		return s.Wrap(1 << 31)
	case !(f >= -topBit && f < topBit):
		return s.Wrap(topBit)
	default:
		return s.Wrap(uint64(int64(f)))
	}
}
