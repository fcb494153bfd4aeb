package taint

// The analysis as it was when runs were saved in format 1. A run depends on it, since a reading of the clock that
// decides something takes longer, and a recorded choice must still be offered. So for those runs the solver is coarse:
// an object has one cell, a function one context, and fewer built-ins are followed.

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

func flowInFormat1(flow engine.Flow) engine.Flow {
	switch flow {
	case engine.FlowSeeds:
		return engine.FlowIgnores
	case engine.FlowFormats, engine.FlowFormatsUpTo, engine.FlowWrites,
		engine.FlowSends, engine.FlowReceives, engine.FlowSendsTyped, engine.FlowReceivesTyped:
		return engine.FlowAny
	default:
		return flow
	}
}

// retag stands in for contexts. A source that the callee made and returns becomes a source of this call, and stays
// itself too if it can leave the callee in another way.
func (a *solver) retag(at site, callee *context) (value tags) {
	for tag := range callee.gives.all() {
		s := a.meanings[tag].source
		own := s != nil && s.context == callee && s.kind != counted
		if own {
			a.add(&a.returned, s.set)
			value = value.with(a.source(at, unsteerable).set)
		}
		if !own || a.strayed.has(tag) || a.stored.has(tag) {
			value = value.with(only(tag))
		}
	}
	return value
}

func useInFormat1(c *engine.Call) (use Use) {
	roots := resultOf(c.Machine).roots
	for f := range c.Callers() {
		if roots == nil || roots[f.Index] == nil {
			return Decides
		}
		here := site{roots[f.Index], f.PC}.facts().use
		if use |= here; here&returned == 0 {
			break
		}
	}
	return use
}

// printedInFormat1 takes any argument that may be a pointer to decide something, and what it points to not to.
func (a *solver) printedInFormat1(builtin *engine.Builtin, args []tags) tags {
	for _, arg := range args {
		if !a.taints.with(a.outside).covers(arg) && builtin.Traits&isa.InertFirst == 0 {
			a.decide(arg)
		}
	}
	all := union(args)
	return a.taintOf(all.with(a.contents(all, 1)))
}
