// Package chance is the random numbers.
//
// In a run they follow glibc's sequences. In a search, a value that decides nothing is fixed, so it multiplies no
// states (see package taint). One that is only taken modulo a small k is a choice among k. Any other is sampled at both
// ends of its range, which makes the verdict unknown. A move's Choice is 0 for the sequence's own value, or else a
// value plus 1.
package chance

import (
	"cmp"
	"math"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/taint"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

const randMax = math.MaxInt32

// Library is the built-ins of this package.
var Library = engine.Library{
	"rand":        abi.With(source(nextRandom, wholeNumber), engine.FlowRandom, isa.Unordered),
	"random":      source(nextRandom, wholeNumber),
	"lrand48":     source(func(c *engine.Call) uint64 { return next48(c) >> 17 }, wholeNumber),
	"nrand48":     withState(source(func(c *engine.Call) uint64 { return nextOwn48(c) >> 17 }, wholeNumber), 6),
	"erand48":     withState(source(func(c *engine.Call) uint64 { return math.Float64bits(float64(nextOwn48(c)) / (1 << 48)) }, fraction), 6),
	"mrand48":     source(func(c *engine.Call) uint64 { return isa.I32.Wrap(next48(c) >> 16) }, nil),
	"drand48":     source(func(c *engine.Call) uint64 { return math.Float64bits(float64(next48(c)) / (1 << 48)) }, fraction),
	"rand_r":      withState(source(nextFromSeed, wholeNumber), 4),
	"__random_r":  withTable(source(nextOwnRandom, wholeNumber)),
	"__srandom_r": withTable(seeder(func(c *engine.Call, _ uint32) { seedOwnRandom(c) })),
	"srand":       abi.With(seeder(seedRandom), engine.FlowSeeds, isa.Unordered|isa.InertFirst),
	"srandom":     abi.With(seeder(seedRandom), engine.FlowSeeds, isa.InertFirst),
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
		if do(c); c.Searching() {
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
	return &engine.Builtin{Role: engine.RoleQuiet, Flow: engine.FlowSeeds, Do: func(c *engine.Call) {
		if abi.Noted(c); !c.Searching() {
			seed(c, uint32(c.Arg(0)))
			noteSeeding(c)
		}
	}}
}

// source makes a generator. chosen turns a number up to randMax into a result, and is nil if results are signed.
func source(next func(*engine.Call) uint64, chosen func(int) uint64) *engine.Builtin {
	g := generator{next, chosen, chosen == nil}
	if g.signed {
		g.chosen = func(value int) uint64 { return isa.I32.Wrap(uint64(value) << 1) }
	}
	return &engine.Builtin{
		Natural:     func(*engine.Call) int { return 0 },
		Choices:     g.choices,
		Do:          g.draw,
		Role:        engine.RoleQuiet,
		Flow:        engine.FlowRandom,
		Abstraction: taint.Abstraction,
		KeepsRole:   func(c *engine.Call) bool { return !taint.Matters(c) || g.modulus(c).Loaded == nil },
	}
}

type generator struct {
	next   func(*engine.Call) uint64
	chosen func(int) uint64
	signed bool
}

func (g generator) modulus(c *engine.Call) taint.Modulus {
	if g.signed {
		return taint.Modulus{}
	}
	return taint.FindModulus(c)
}

// noZeros leaves a remainder other than zero by every small k, and has no zero byte.
const noZeros = 0x01010101

func (g generator) choices(c *engine.Call) []int {
	const zero = 1
	use := taint.UseOf(c)
	switch {
	case use&(taint.Decides|taint.InLimit) != 0:
	case use&taint.InText != 0:
		return Offer(c, noZeros+1)
	case use&taint.Replayed != 0:
		return Offer(c, zero)
	default:
		return []int{0}
	}
	m := g.modulus(c)
	if !m.Small() || use&taint.Decides == 0 {
		return Offer(c, zero, cmp.Or(m.K, randMax))
	}
	list := Offer(c)
	for value := range m.K {
		list = append(list, value+1)
	}
	return list
}

func (g generator) draw(c *engine.Call) {
	var natural uint64
	forced := c.Move.Choice > 0
	advances := !c.Searching() && (!forced || !c.Machine.ReplaysFormat1())
	if advances {
		natural = g.next(c)
	}
	value := natural
	if forced {
		value = g.chosen(c.Move.Choice - 1)
	}
	c.Return(value)
	if abi.Noted(c); !taint.Matters(c) {
		return
	}
	m := g.modulus(c)
	if forced && advances {
		holdToSeed(c, natural, cmp.Or(m.K, randMax+1), c.Move.Choice-1)
	}
	if !m.Small() {
		c.NoteLabel(engine.Sampled, c.Name())
		return
	}
	if m.K > 1 {
		c.NoteDraw(engine.Draw{Value: int(value % uint64(m.K)), Of: m.K})
	}
	// The draw could as well be made just before one load, if nothing keeps the thread from waiting and the load gives
	// the newest value. Otherwise another thread may change k on the way.
	if config := c.Machine.Config(); len(m.Loaded) > 1 || config.Model == hw.Weak || config.Cores > 0 {
		c.Expect(m.Loaded)
	}
}

// Offer lists choices. Outside a search it adds 0, for the value that a run gives.
func Offer(c *engine.Call, choices ...int) []int {
	if c.Searching() {
		return choices
	}
	return append([]int{0}, choices...)
}
