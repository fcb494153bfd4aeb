// Package check searches every interleaving of a program, over the engine's own moves, and gives a verdict on each
// property with a run that shows any that fails.
//
// It is an explicit-state model checker. Package space stores the reachable states and finds the violations of safety,
// package cycles reads deadlock and liveness from the graph, and package property has the definitions. A property holds
// only if every state was expanded, and is violated only if the counterexample replays on an ordinary machine.
//
// While the space looks too large to finish, some of the work goes to randomised runs (package sample). The shares are
// counted in moves, never in time, so a check that is not cut short gives the same traces every time.
package check

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"molinete/internal/check/sample"
	"molinete/internal/check/space"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The default limits of a check.
const (
	DefaultTimeout = 30 * time.Second
	DefaultMemory  = 2 << 30
)

// reportTime is how long past its timeout a check may go on replaying what it has found.
const reportTime = 1200 * time.Millisecond

// Options adjust a check.
type Options struct {
	// Properties are those to check. If any are named, the check may stop once all of them are violated.
	// Nil checks the default ones; an empty list checks none, and only gathers outcomes.
	Properties []Property
	Timeout    time.Duration
	Memory     int             // bytes
	Overhead   int             // the bytes of Memory that the caller uses itself
	Without    space.Reduction // shortcuts to switch off
	NoSampling bool            // search only, however large the space
	// OutcomeTraces is the number of outcomes, from the first, to give a trace for.
	OutcomeTraces int
	// Label, if set, asks for a run in which that label of possible is true.
	Label string
	// Outputs asks for the texts that the program can print, and Prints, if set, whether that text is one.
	Outputs bool
	Prints  *string
	// Cover asks for the report's Coverage, which warnings need. It changes no verdict and no count.
	Cover bool
	// Progress, if set, is called about ten times a second.
	Progress func(Status)

	freezeAtOnce bool // for tests, whose programs are too small to have their counters frozen
}

// Status is how far a check has got.
type Status struct {
	States   int
	Elapsed  time.Duration
	Violated []Property
}

type checker struct {
	Options
	start         *engine.Machine
	began         time.Time
	wanted        []Property // those that apply to the program
	space         *space.Space
	sampler       *sample.Sampler
	sampledMoves  int
	inGraph       map[Property]*graphViolation
	onPaths       []ruleOnPaths
	acyclic       bool // the graph had no cycle when it was last read
	analysed      bool // the whole of a complete graph has been read
	someFrozen    bool
	counters      freezing
	stopped       Shortfall // why the search stopped short, if it did
	reason        i18n.Message
	limit         i18n.Message // the machine's limit that a plain run meets, if it does
	reported      time.Time
	ranOrdinarily bool
	replayCut     bool // there was no time to replay some witness
}

// Run checks the program that a machine has just booted. It leaves the machine as it is. When the context is done
// it reports what it has.
func Run(ctx context.Context, start *engine.Machine, options Options) *Report {
	if options.Without&(AbstractValues|SkipDelays) != 0 {
		start = start.Without(options.Without&AbstractValues != 0, options.Without&SkipDelays != 0)
	}
	c := &checker{Options: options, start: start, began: time.Now(), inGraph: map[Property]*graphViolation{}}
	c.Timeout, c.Memory = cmp.Or(c.Timeout, DefaultTimeout), cmp.Or(c.Memory, DefaultMemory)
	c.onPaths = make([]ruleOnPaths, len(start.Program().Rules))
	if !c.asksAboutOutput() {
		return c.run(ctx)
	}
	whole := c.Timeout
	c.Timeout /= 2
	report := c.run(ctx)
	c.Timeout = whole
	c.addOutputs(ctx, report, c.began.Add(whole))
	return report
}

func (c *checker) run(ctx context.Context) *Report {
	start, timeout := c.start, c.Timeout
	for _, p := range c.asked() {
		if p.appliesTo(start) {
			c.wanted = append(c.wanted, p)
		}
	}
	searching, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	if c.limit = runaway(searching, start); c.limit.ID != "" {
		c.Timeout, c.NoSampling, c.Without = min(c.Timeout, afterRunaway), true, c.Without|space.AllReductions // to find early violations
		searching, cancel = context.WithTimeout(searching, c.Timeout)
		defer cancel()
	}
	c.space = space.New(start, c.spaceOptions(searching))
	c.search(searching)

	deadline := time.Now()
	if ctx.Err() == nil {
		deadline = c.began.Add(max(time.Since(c.began), timeout))
	}
	reporting, stop := context.WithDeadline(context.WithoutCancel(ctx), deadline.Add(reportTime))
	defer stop()
	if shortfall, _ := c.shortfall(reporting); shortfall != Covered && shortfall != StoppedEarly && ctx.Err() == nil {
		c.runOrdinarily(reporting, ordinarySteps)
	}
	return c.report(reporting)
}

func (c *checker) asked() []Property {
	if c.Properties == nil {
		return DefaultProperties
	}
	return slices.DeleteFunc(slices.Clone(allProperties), func(p Property) bool { return !slices.Contains(c.Properties, p) })
}

func (c *checker) wants(properties ...Property) bool {
	return slices.ContainsFunc(properties, func(p Property) bool { return slices.Contains(c.wanted, p) })
}

// spaceOptions starts with every reduction, even those that distort fair cycles, because most graphs have no cycle.
// If this one turns out to have one, analyse starts the search again without them.
func (c *checker) spaceOptions(ctx context.Context) space.Options {
	options := space.Options{
		Context:    ctx,
		Reductions: space.AllReductions &^ c.Without,
		Races:      c.wants(RaceFree),
		Exclusion:  c.wants(Exclusion),
		Deadlocks:  c.wants(DeadlockFree, Termination),
		Cycles:     c.wants(StuckFree, Progress, StarvationFree, Termination, WaitFree) || slices.ContainsFunc(c.rules(), space.NeedsPaths),
		Rules:      c.wants(Rules),
		Blocking:   c.wants(WaitFree),
		Covering:   c.Cover,
		Memory:     (c.Memory - c.Overhead) / 4 * 3, // the rest is room for garbage, so that the collector can keep up
	}
	if options.Cycles && c.start.Has(isa.Requests|isa.Rests) {
		options.Reductions &= space.CycleSafe
	}
	return options
}

// search expands states until it has an answer or no budget. It reads the graph each time that has grown eightfold, so a
// violation near the start is found in a space that never ends.
func (c *checker) search(ctx context.Context) {
	const firstLook, lookGrowth = 512, 8
	for nextLook := firstLook; ; {
		more := c.space.Advance()
		c.sample(ctx)
		if time.Since(c.began) > c.Timeout/4*3 && !c.space.Complete() {
			c.runOrdinarily(ctx, math.MaxInt32)
		}
		late := c.outOfTime(ctx)
		if (!late || c.counters == frozen) && c.reconsiderCounters(ctx) {
			nextLook = firstLook
			continue
		}
		if !more || late || c.space.Expanded() >= nextLook {
			restarted := c.analyse(ctx, late)
			if nextLook = max(firstLook, lookGrowth*c.space.Expanded()); restarted {
				continue
			}
		}
		switch {
		case c.space.Complete() && c.analysed:
			return
		case c.allViolated():
			c.stopped, c.reason = StoppedEarly, i18n.M("check.stopped-early")
			return
		case late || ctx.Err() != nil:
			c.stopped, c.reason = OutOfBudget, c.lateness(ctx)
			return
		case c.space.Full():
			c.stopped, c.reason = OutOfBudget, i18n.M("check.out-of-memory", "memory", c.Memory>>20)
			c.sampleOn(ctx)
			return
		}
		c.tell()
	}
}

// outOfTime keeps some of the time back for reading the graph, and for replaying long runs.
func (c *checker) outOfTime(ctx context.Context) bool {
	const perNode, perMove = 400 * time.Nanosecond, 150 * time.Nanosecond
	kept := c.Timeout/50 + time.Duration(c.space.Graph.Nodes())*perNode + min(time.Duration(c.sampled().Moves)*perMove, c.Timeout/2)
	deadline, _ := ctx.Deadline()
	return ctx.Err() != nil || !c.space.Complete() && time.Until(deadline) < kept
}

func (c *checker) lateness(ctx context.Context) i18n.Message {
	if errors.Is(ctx.Err(), context.Canceled) {
		return i18n.M("check.cancelled")
	}
	return i18n.M("check.out-of-time", "time", c.Timeout.String())
}

func (c *checker) allViolated() bool {
	return len(c.Properties) > 0 && !slices.ContainsFunc(c.wanted, func(p Property) bool {
		return c.evidence(p) == nil || p == RaceFree && !c.searchedEnoughForRaces() || p == Rules && c.refuted() < len(c.rules())
	}) && len(c.wanted) > 0
}

// searchedEnoughForRaces keeps a search going a while after its first race, since the verdict lists them all.
func (c *checker) searchedEnoughForRaces() bool {
	return c.space.Transitions+20*c.space.Learnt > 2_000_000
}

func (c *checker) tell() {
	c.start.Yield()
	const interval = 100 * time.Millisecond
	if c.Progress == nil || time.Since(c.reported) < interval || time.Since(c.began) < interval {
		return
	}
	c.reported = time.Now()
	violated := slices.DeleteFunc(slices.Clone(c.wanted), func(p Property) bool { return c.evidence(p) == nil })
	c.Progress(Status{States: c.space.States(), Elapsed: time.Since(c.began), Violated: violated})
}
