package scene

import (
	"cmp"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/i18n"
	"molinete/internal/session/meaning"
)

// frame is the machine at one moment, with what every scene wants to know about its threads.
type frame struct {
	Cast
	story *Story
	plan  *plan
	m     *engine.Machine
	graph observe.WaitGraph // the threads that are seen to be blocked or asleep, in order
	cycle []int
	cells []placedCell
}

func newFrame(s *Story, m *engine.Machine, cast Cast) *frame {
	f := &frame{Cast: cast, story: s, plan: cmp.Or(s.plan, noPlan), m: m}
	f.Lang = cmp.Or(f.Lang, i18n.English)
	for id := range m.Threads() {
		wait, blocked := m.SeenToWait(id)
		if cast.Deadlocked {
			status := m.Status(id)
			wait, blocked = status.Wait, status.Blocked
		}
		if blocked && !f.exited() {
			f.graph = append(f.graph, observe.Waiting{Thread: id, Wait: wait, For: f.awaited(wait)})
		}
	}
	f.cycle = f.lastingCycle()
	f.cells = f.readCells()
	return f
}

func (f *frame) wait(id int) (_ engine.Wait, blocked bool) {
	waiting, blocked := f.graph.Of(id)
	return waiting.Wait, blocked
}

// awaits is the zero Wait for a thread that is not blocked.
func (f *frame) awaits(id int) engine.Wait {
	wait, _ := f.wait(id)
	return wait
}

// lastingCycle finds threads that wait for one another for good. Any thread may post a semaphore, whoever took it, so
// a wait on one counts only once nobody is left to do so.
func (f *frame) lastingCycle() []int {
	if !slices.ContainsFunc(f.graph, func(w observe.Waiting) bool { return len(w.For) > 0 }) {
		return nil
	}
	mayBePosted := !f.Deadlocked && f.anyPosterLeft()
	return slices.DeleteFunc(slices.Clone(f.graph), func(w observe.Waiting) bool {
		unproven := !f.Deadlocked && !f.plan.posted[w.Wait.Addr]
		return w.Wait.Timed || w.Wait.Kind == engine.OnSemaphore && (mayBePosted || unproven)
	}).Cycle()
}

// anyPosterLeft reports whether some thread can go on, other than a main that was never seen to post.
func (f *frame) anyPosterLeft() bool {
	for id := range f.m.Threads() {
		wait, blocked := f.wait(id)
		if f.m.Thread(id).Life() == engine.Alive && (!blocked || wait.Timed) && (id > 0 || f.plan.mainPosts) {
			return true
		}
	}
	return false
}

// awaited leaves out those who have taken from a semaphore that is not a lock: anyone might post it.
func (f *frame) awaited(wait engine.Wait) []int {
	if wait.Kind == engine.OnSemaphore && !f.plan.locks[wait.Addr] {
		return nil
	}
	return f.m.Awaited(wait)
}

func (f *frame) exited() bool {
	ending := f.m.Ending()
	return ending != nil && ending.Kind == engine.Exited
}

func (f *frame) actor(id int) actor {
	if id < len(f.story.actors) {
		return f.story.actors[id]
	}
	return actor{}
}

// players lists the threads that have started and play a part.
func (f *frame) players(p part) []int {
	var ids []int
	for id := range f.m.Threads() {
		if p.has(id, f.actor(id).entry) {
			ids = append(ids, id)
		}
	}
	return ids
}

// name is the thread's name in the scenario, or else the fallback, or else its function.
func (f *frame) name(id int, fallback string) string {
	given := ""
	if id < len(f.Names) && f.Names[id] != engine.ThreadName(id) {
		given = f.Names[id]
	}
	return cmp.Or(given, fallback, f.actor(id).entry, engine.ThreadName(id))
}

func (f *frame) state(id int) State {
	if id >= f.m.Threads() {
		return Unborn
	}
	t, ending := f.m.Thread(id), f.m.Ending()
	wait, blocked := f.wait(id)
	switch {
	case t.Life() == engine.Stopped, ending != nil && !f.exited() && ending.Thread == id:
		return Stopped
	case t.Life() != engine.Alive || f.exited():
		return Done
	case blocked && wait.Kind == engine.OnTime:
		return Asleep
	case blocked:
		return Blocked
	case f.actor(id).spin.closed:
		return Spinning
	case len(t.Inside) > 0:
		return Inside
	case f.m.Status(id).Resting:
		return Resting
	case t.Trying:
		return Trying
	default:
		return Ready
	}
}

func over(state State) bool { return state == Done || state == Stopped || state == Unborn }

func (f *frame) figure(id int) Figure {
	state := f.state(id)
	return Figure{
		ID: id, Name: f.name(id, ""), State: state, Status: f.status(id, state), Moved: id == f.story.mover,
		Stuck: f.Deadlocked && !over(state) || slices.Contains(f.cycle, id),
	}
}

func (f *frame) status(id int, state State) string {
	if over(state) {
		return f.Lang.T("scene.state-" + string(state))
	}
	return meaning.WithClaim(f.m, id, f.Lang, f.activity(id, state))
}

func (f *frame) activity(id int, state State) string {
	wait := f.awaits(id)
	waiting, worded := meaning.WaitWords(wait)
	timer, timed := meaning.TimerWords(f.m, id)
	switch {
	case state == Blocked && worded:
		return f.Lang.Text(waiting)
	case state == Blocked && wait.Kind.AwaitsEnd():
		return f.Lang.T("scene.waits-for", "name", engine.ThreadName(wait.Thread))
	case state == Blocked && wait.Addr.Pointer != 0:
		return f.Lang.T("scene.waits-on", "name", f.placeName(wait.Addr))
	case state != Blocked && f.lacksCore(id):
		return f.Lang.T("standing.no-core")
	case timed && state != Blocked:
		return f.Lang.Text(timer)
	case state == Spinning:
		return f.Lang.T("scene.spins-on", "name", f.actor(id).spin.on)
	case f.m.WaitsForBuffer(f.m.Thread(id)):
		return f.Lang.T("scene.waits-for-buffer")
	default:
		return f.Lang.T("scene.state-" + string(state))
	}
}

func (f *frame) lacksCore(id int) bool {
	return f.m.Config().Cores > 0 && f.m.Ending() == nil && !f.m.Status(id).Blocked &&
		!f.m.WaitsForBuffer(f.m.Thread(id)) && len(f.m.ThreadMoves(id, nil)) == 0
}

// spotlight picks the threads to draw when there is no room for all, and gives the rest. Both stay in order.
func (f *frame) spotlight(ids []int, most int) (drawn, rest []int) {
	if len(ids) <= most {
		return ids, nil
	}
	ranks := make(map[int]int, len(ids))
	for _, id := range ids {
		ranks[id] = f.obscurity(id)
	}
	ranked := slices.Clone(ids)
	slices.SortStableFunc(ranked, func(a, b int) int { return ranks[a] - ranks[b] })
	slices.Sort(ranked[:most])
	slices.Sort(ranked[most:])
	return ranked[:most], ranked[most:]
}

func (f *frame) obscurity(id int) int {
	switch state := f.state(id); {
	case id == f.story.mover:
		return 0
	case over(state):
		return 4
	case len(f.m.Thread(id).Inside) > 0 || slices.Contains(f.cycle, id):
		return 1
	case len(f.locksOf(id)) > 0:
		return 2
	default:
		return 3
	}
}

// others says how the threads that are not drawn stand: "990 more threads: blocked 400, done 590".
func (f *frame) others(ids []int) string {
	if len(ids) == 0 {
		return ""
	}
	counts := map[State]int{}
	for _, id := range ids {
		counts[f.state(id)]++
	}
	var tallies i18n.List
	for _, state := range []State{Inside, Trying, Ready, Resting, Spinning, Blocked, Asleep, Done, Stopped} {
		if counts[state] > 0 {
			tallies = append(tallies, i18n.M("scene.tally-"+string(state), "count", counts[state]))
		}
	}
	return f.Lang.T("scene.more-threads", "count", len(ids), "states", tallies)
}

// describe is a sentence about one thread, for the summary.
func (f *frame) describe(figure Figure, doing string) string {
	return " " + f.Lang.T("scene.summary-thread", "letter", engine.ThreadName(figure.ID), "name", figure.Name, "doing", doing)
}
