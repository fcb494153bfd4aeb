// Package chance is the random numbers, and what a search does about values that could have been others.
//
// In a run they follow glibc's sequences. In a search, a value that can decide nothing is 0, so it multiplies no
// states. One that is only taken modulo a small k is a choice among k. Any other is sampled at both ends of its
// range, which makes the verdict unknown. A move's Choice is 0 for the sequence's own value, or else a value plus 1.
package chance

import (
	"math"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/taint"
	"molinete/internal/isa"
)

const randMax = math.MaxInt32

// Library is the built-ins of this package.
var Library = engine.Library{
	"rand":        abi.With(source(nextRandom, wholeNumber), engine.FlowSource, isa.Unordered),
	"random":      source(nextRandom, wholeNumber),
	"lrand48":     source(func(c *engine.Call) uint64 { return next48(c) >> 17 }, wholeNumber),
	"nrand48":     withState(source(func(c *engine.Call) uint64 { return nextOwn48(c) >> 17 }, wholeNumber), 6),
	"erand48":     withState(source(func(c *engine.Call) uint64 { return math.Float64bits(float64(nextOwn48(c)) / (1 << 48)) }, fraction), 6),
	"mrand48":     source(func(c *engine.Call) uint64 { return isa.I32.Wrap(next48(c) >> 16) }, nil),
	"drand48":     source(func(c *engine.Call) uint64 { return math.Float64bits(float64(next48(c)) / (1 << 48)) }, fraction),
	"rand_r":      withState(source(nextFromSeed, wholeNumber), 4),
	"__random_r":  withTable(source(nextOwnRandom, wholeNumber)),
	"__srandom_r": withTable(seeder(func(c *engine.Call, _ uint32) { seedOwnRandom(c) })),
	"srand":       abi.With(seeder(seedRandom), engine.FlowIgnores, isa.Unordered|isa.InertFirst),
	"srandom":     abi.With(seeder(seedRandom), engine.FlowIgnores, isa.InertFirst),
	"srand48":     seeder(seed48),
}

func wholeNumber(value int) uint64 { return uint64(value) }

func fraction(value int) uint64 { return math.Float64bits(float64(value) / (randMax + 1)) }

// withState is for a generator whose argument points to its state. A search stores that back as it was, so that it
// meets the faults, the races and the buffered stores of a run.
func withState(builtin *engine.Builtin, size int) *engine.Builtin {
	do, keep := builtin.Do, func(c *engine.Call) { c.StoreBytes(c.Pointer(0), c.ReadBytes(c.Pointer(0), size)) }
	builtin.DryRun, builtin.InFormat1 = keep, abi.FenceInFormat1
	builtin.Do = func(c *engine.Call) {
		c.ReadBytes(c.Pointer(0), size)
		if do(c); c.Searching() || c.Move.Choice > 0 {
			keep(c)
		}
	}
	return abi.With(builtin, builtin.Flow, isa.Unordered)
}

// withTable is withState for random_r, which changes other words at each call. A search cannot tell which, so in
// shared memory they are written at once, behind a fence.
func withTable(builtin *engine.Builtin) *engine.Builtin {
	do, keep := builtin.Do, func(c *engine.Call) { c.Write(c.Pointer(0), isa.U32, c.Read(c.Pointer(0), isa.U32)) }
	builtin.DryRun, builtin.InFormat1 = keep, abi.FenceInFormat1
	builtin.FenceIf = func(c *engine.Call) bool { _, shared, _ := c.Peek(c.Pointer(0), isa.U32); return shared }
	builtin.Do = func(c *engine.Call) { keep(c); do(c) }
	return builtin
}

func seeder(seed func(*engine.Call, uint32)) *engine.Builtin {
	return &engine.Builtin{Role: engine.RoleQuiet, Flow: engine.FlowIgnores, Do: func(c *engine.Call) {
		if abi.Noted(c); !c.Searching() {
			seed(c, uint32(c.Arg(0)))
		}
	}}
}

// source makes a generator. chosen turns a number up to randMax into a result, and is nil if results are signed.
func source(next func(*engine.Call) uint64, chosen func(int) uint64) *engine.Builtin {
	signed := chosen == nil
	if signed {
		chosen = func(value int) uint64 { return isa.I32.Wrap(uint64(value) << 1) }
	}
	plan := func(c *engine.Call) taint.Modulus {
		if signed {
			return taint.Modulus{}
		}
		return taint.FindModulus(c)
	}
	return &engine.Builtin{
		Natural: func(*engine.Call) int { return 0 },
		Choices: func(c *engine.Call) []int { return choices(c, plan) },
		Do: func(c *engine.Call) {
			var value uint64
			switch {
			case c.Move.Choice > 0:
				value = chosen(c.Move.Choice - 1)
			case !c.Searching():
				value = next(c)
			}
			if c.Return(value); taint.Matters(c) {
				if m := plan(c); !m.Small() {
					c.NoteLabel(engine.Sampled, c.Name())
				} else if m.K > 1 {
					c.NoteDraw(engine.Draw{Value: int(value % uint64(m.K)), Of: m.K})
				}
			}
			taint.NoteIfKept(c)
			abi.Noted(c)
		},
		Role:      engine.RoleQuiet,
		Flow:      engine.FlowSource,
		Arbitrary: taint.IsArbitrary,
		KeepsRole: func(c *engine.Call) bool { return !taint.Matters(c) || !plan(c).Shared },
	}
}

func choices(c *engine.Call, plan func(*engine.Call) taint.Modulus) []int {
	if !taint.Matters(c) {
		return Indifferent(c, 1)
	}
	list := Offer(c)
	switch m := plan(c); {
	case m.Small():
		for value := range m.K {
			list = append(list, value+1)
		}
		return list
	case m.K > 0:
		return append(list, 1, m.K)
	default:
		return append(list, 1, randMax)
	}
}

// Offer lists choices. Outside a search it adds 0, for the value that a run gives.
func Offer(c *engine.Call, choices ...int) []int {
	if c.Searching() {
		return choices
	}
	return append([]int{0}, choices...)
}

// Indifferent lists the choices for a value that does not matter. If it is stored, a search makes the choice that
// gives zero, so that a replay leaves memory exactly as the search had it.
func Indifferent(c *engine.Call, zero int) []int {
	if !taint.Stored(c) {
		return []int{0}
	}
	return Offer(c, zero)
}
