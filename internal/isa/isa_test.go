package isa

import (
	"testing"
)

func TestAPointerNeverMovesToAnotherObject(t *testing.T) {
	p := MakePointer(5, 9)
	for _, distance := range []int64{-1, 4, 1 << 28, -1 << 28, 1 << 40, -1 << 50} {
		if moved := p.Plus(distance); moved.Base() != p || (moved.Offset() < 0) != (distance < 0) {
			t.Errorf("by %d: object %d.%d, offset %d", distance, moved.Arena(), moved.Index(), moved.Offset())
		}
	}
	if moved := Pointer(7).Plus(-9); int64(moved) != -2 || moved.Valid() {
		t.Errorf("an integer became %#x", moved)
	}
}
