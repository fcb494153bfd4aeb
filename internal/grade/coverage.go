package grade

// Coverage obligations rule out vacuous fixes: a lock that lets nobody in breaks no exclusion. The teacher's program
// is run under many seeded schedules, to see which thread enters which critical section and passes which assertion.
// The student's must be able to do each of those things too. Random walks look for them first, and an exhaustive
// search for whatever the walks missed.

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// How hard each program is tried. A student's lock may take many more steps than the teacher's broken one.
const (
	teacherWalks     = 48
	teacherWalkMoves = 1500
	studentWalks     = 8 // at least
	studentWalkMoves = 40 * teacherWalkMoves
	studentMoves     = 1_000_000
	// computeCost is how many moves one is counted as, when a thread has used up its budget of private work.
	computeCost = 500
)

// obligation is a thread entering a critical section, or passing an assertion, at a line of the fixed text.
type obligation struct {
	thread int
	site
	assertion bool
	again     bool // for the second time in one run
}

type obligations map[obligation]bool

func (d obligations) covers(wanted obligations) bool {
	for o := range wanted {
		if !d[o] {
			return false
		}
	}
	return true
}

// coverage is the obligations that the teacher's program was seen to meet.
type coverage struct {
	each     obligations // every one must be possible
	together obligations // what most runs do, all of which one run must be able to do
	ends     bool
	cut      bool // there was no time to see
}

// witness notes the obligations that a program's runs meet.
type witness struct {
	built
	assertions map[site]bool
	protected  []string
	trespass   error
}

func newWitness(m *engine.Machine, regions []Region, protected []string) *witness {
	w := &witness{built: built{m.Program(), regions}, assertions: map[site]bool{}, protected: protected}
	for u := range w.uses() {
		if at, fixed := w.siteOf(u.pos); fixed && u.name == assertFailure {
			w.assertions[at] = true
		}
	}
	return w
}

// walk makes one seeded run, until it has done all that is wanted. A nil set wants everything.
func (w *witness) walk(ctx context.Context, start *engine.Machine, seed uint64, limit int, wanted obligations) (done obligations, ending *engine.Ending, made int) {
	m, scheduler, done := start.Clone(), drive.NewBursts(seed), obligations{}
	asserting, move := map[int]site{}, engine.Move{}
	note := func(d obligation) { d.again = done[d]; done[d] = true }
	passed := func(thread int) {
		if at, ok := asserting[thread]; ok {
			delete(asserting, thread)
			note(obligation{thread: thread, site: at, assertion: true})
		}
	}
	m.Breakpoint = func(pos isa.Pos) bool {
		if at, fixed := w.siteOf(pos); at != asserting[move.Thread] {
			if passed(move.Thread); fixed && w.assertions[at] {
				asserting[move.Thread] = at
			}
		}
		return false
	}
	for noted := -1; made < limit && ctx.Err() == nil; made++ {
		next, ok := scheduler.Pick(m, nil)
		if !ok || wanted != nil && len(done) > noted && done.covers(wanted) {
			break
		}
		noted, move = len(done), next
		if move.Kind == engine.Compute {
			made += computeCost
		}
		at, fixed := w.siteOf(m.Thread(move.Thread).Pos())
		if !fixed {
			w.guard(m, move.Thread)
		}
		if m.Apply(move).Effects&engine.Entered != 0 && fixed {
			note(obligation{thread: move.Thread, site: at})
		}
		if e := m.Ending(); e == nil && !m.Status(move.Thread).Alive || e != nil && e.Kind == engine.Exited {
			passed(move.Thread)
		}
	}
	return done, m.Ending(), made
}

// guard catches an open region that reaches a protected variable by a pointer.
func (w *witness) guard(m *engine.Machine, thread int) {
	if len(w.protected) == 0 || w.trespass != nil {
		return
	}
	if global, ok := w.GlobalAt(m.Status(thread).Intent.Addr.Pointer); ok && slices.Contains(w.protected, global.Name) {
		w.trespass = refuse(m.Thread(thread).Pos().Line, ruleProtected, "name", global.Name)
	}
}

func coverageOf(ctx context.Context, start *engine.Machine, regions []Region) coverage {
	w, d := newWitness(start, regions, nil), coverage{each: obligations{}, together: obligations{}}
	var runs []obligations
	often := map[obligation]int{}
	for seed := range uint64(teacherWalks) {
		done, ending, _ := w.walk(ctx, start, seed, teacherWalkMoves, nil)
		if d.cut = ctx.Err() != nil; d.cut {
			return d
		}
		runs, d.ends = append(runs, done), d.ends || ending != nil && ending.Kind == engine.Exited
		for o := range done {
			if often[o]++; !o.again {
				d.each[o] = true
			}
			if 4*often[o] >= 3*teacherWalks {
				d.together[o] = true
			}
		}
	}
	if !slices.ContainsFunc(runs, func(run obligations) bool { return run.covers(d.together) }) {
		clear(d.together)
	}
	return d
}

func (d coverage) judge(ctx context.Context, start *engine.Machine, regions []Region, protected []string) Result {
	w, missing, together := newWitness(start, regions, protected), maps.Clone(d.each), false
	for seed, moves := uint64(0), 0; moves < studentMoves && ctx.Err() == nil; seed++ {
		wanted, limit := maps.Clone(missing), studentWalkMoves
		if !together {
			maps.Copy(wanted, d.together)
		}
		if len(wanted) == 0 && together {
			if seed >= studentWalks || len(protected) == 0 {
				break
			}
			wanted, limit = nil, teacherWalkMoves
		}
		done, _, made := w.walk(ctx, start, seed, limit, wanted)
		maps.DeleteFunc(missing, func(o obligation, _ bool) bool { return done[o] })
		together, moves = together || done.covers(d.together), moves+made+100
	}
	sure := len(missing) == 0 || w.search(ctx, start, missing)
	switch {
	case w.trespass != nil:
		return resultOf(w.trespass)
	case d.cut || !sure || !together && ctx.Err() != nil:
		return verdict(Undetermined, i18n.M("challenge.duty-undetermined"))
	case len(missing) > 0:
		return verdict(Failed, w.explain(missing))
	case !together:
		return verdict(Failed, i18n.M("challenge.never-together"))
	default:
		return Result{Status: Solved}
	}
}

// search tries every schedule for the obligations that the walks missed, and removes those that it finds.
func (w *witness) search(ctx context.Context, start *engine.Machine, missing obligations) (sure bool) {
	apply := func(m *engine.Machine, move engine.Move) *engine.Result {
		m.Breakpoint = func(pos isa.Pos) bool {
			at, _ := w.siteOf(pos)
			delete(missing, obligation{thread: move.Thread, site: at, assertion: true})
			return false
		}
		at, _ := w.siteOf(m.Thread(move.Thread).Pos())
		result := m.Apply(move)
		if result.Effects&engine.Entered != 0 {
			delete(missing, obligation{thread: move.Thread, site: at})
		}
		return result
	}
	return check.Explore(ctx, start, apply, func() bool { return len(missing) == 0 })
}

func (w *witness) explain(missing obligations) i18n.Message {
	first := slices.MinFunc(slices.Collect(maps.Keys(missing)), func(a, b obligation) int {
		return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.thread, b.thread))
	})
	id := "challenge.never-enters"
	if first.assertion {
		id = "challenge.never-asserts"
	}
	return i18n.M(id, "thread", engine.ThreadName(first.thread), "line", w.lineOf(first.site))
}
