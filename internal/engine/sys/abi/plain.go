package abi

// Ways to say which of the program's own data a built-in uses, and whether it is a fence.

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Use is a part of a built-in's DryRun.
type Use = func(*engine.Call)

// Using gives a built-in the DryRun that is made of these uses.
func Using(builtin *engine.Builtin, uses ...Use) *engine.Builtin {
	if builtin.DryRun != nil {
		uses = append(uses, builtin.DryRun)
	}
	builtin.DryRun = func(c *engine.Call) {
		for _, use := range uses {
			use(c)
		}
	}
	return builtin
}

// Reads is the use of so many bytes behind an argument, unless that is NULL.
func Reads(arg, size int) Use {
	return func(c *engine.Call) {
		if c.Arg(arg) != 0 {
			c.ReadBytes(c.Pointer(arg), size)
		}
	}
}

// Stores is the use of so many bytes behind an argument for a result, unless that is NULL.
func Stores(arg, size int) Use {
	result := make([]byte, size)
	return func(c *engine.Call) {
		if c.Arg(arg) != 0 {
			c.StoreBytes(c.Pointer(arg), result)
		}
	}
}

// ReadsName is the use of an argument by [NameArg].
func ReadsName(arg int) Use { return func(c *engine.Call) { NameArg(c, arg) } }

// When is a use that depends on a test, whose own accesses do not count.
func When(test func(*engine.Call) bool, use Use) Use {
	return func(c *engine.Call) {
		if test(c.AsKernel()) {
			use(c)
		}
	}
}

// Store stores a result in the field.
func (f Field) Store(c *engine.Call, object isa.Pointer, value int) {
	c.Store(object.Plus(int64(f)), isa.I32, uint64(value))
}

// FenceInFormat1 is the InFormat1 of a built-in that was then always a fence.
func FenceInFormat1(builtin *engine.Builtin) { builtin.Fence = true }
