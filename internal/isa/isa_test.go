package isa

import (
	"slices"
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

func TestOnlyRegistersThatCanMatterAreLive(t *testing.T) {
	const counter, one, address, flag, printed = 0, 1, 2, 3, 4
	callee := &Func{Params: 1, Regs: 1, Code: []Instr{{Op: Sys, Dst: NoReg, Args: []Reg{0}, Inert: 1}, {Op: Return, A: NoReg}}}
	spin := &Func{Regs: 5, Code: []Instr{
		{Op: Add, Dst: counter, A: counter, B: one},
		{Op: Call, Dst: NoReg, Imm: 1, Args: []Reg{printed}},
		{Op: Load, Dst: flag, A: address},
		{Op: JumpIfNot, A: flag, Imm: 0},
		{Op: Return, A: NoReg},
	}}
	program := &Program{Funcs: []*Func{spin, callee}}
	if program.Prepare(); !slices.Equal(spin.Live(0), []Reg{address}) || !spin.ResultMatters(2) || spin.ResultMatters(0) {
		t.Errorf("live at the head of the loop: %v", spin.Live(0))
	}
	callee.Code[0].Inert, spin.Code[4].A = 0, counter
	if program.Prepare(); !slices.Equal(spin.Live(0), []Reg{counter, one, address, printed}) {
		t.Errorf("live once the values are used: %v", spin.Live(0))
	}
}
