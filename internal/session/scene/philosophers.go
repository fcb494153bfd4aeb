package scene

import (
	"slices"
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
)

// Table is threads on a ring of locks. Fork i is on the left of seat i, and on the right of the seat before.
type Table struct {
	Seats  []Seat   `json:"seats"`
	Forks  []string `json:"forks"`
	Others []Cell   `json:"others"` // the locks and semaphores that are not forks
}

// Seat is a philosopher.
type Seat struct {
	Figure
	Mood string `json:"mood"` // "thinking", "hungry", "eating", "stuck" or "gone"
	// Left and Right are its hands: "resting", "reaching" or "holding".
	Left  string `json:"left"`
	Right string `json:"right"`
	// WaitsOn is the side of the neighbour who holds the fork that it waits for.
	WaitsOn string `json:"waitsOn,omitempty"`
	Lines   []Line `json:"lines"`
}

const (
	mostSeats = 12
	holding   = "holding"
	reaching  = "reaching"
	noHand    = "resting"
)

type table struct {
	*ring
	sated  [mostSeats]bool // it has put a fork down since it last asked for one
	broken bool
}

// ring is what the rehearsal settled.
type ring struct {
	diners []int
	forks  []hw.Addr
	names  []string
}

// findPhilosophers looks for locks that each have two users, first within each array and then among them all.
func findPhilosophers(r *rehearsal) []candidate {
	var places []engine.Place
	users, locks := map[hw.Addr][]int{}, lockLike(r)
	for _, e := range r.events {
		a := e.Place.Addr
		if !asksForLock(e) || !locks[a] && (e.Kind == engine.EventTake || e.Wait == engine.OnSemaphore) {
			continue
		}
		if users[a] == nil {
			places = append(places, e.Place)
		}
		if len(users[a]) <= 2 && !slices.Contains(users[a], e.Thread) {
			users[a] = append(users[a], e.Thread)
		}
	}
	places = slices.DeleteFunc(places, func(p engine.Place) bool { return len(users[p.Addr]) != 2 })
	slices.SortFunc(places, func(a, b engine.Place) int { return a.Addr.Compare(b.Addr) })
	for _, p := range places {
		array := slices.DeleteFunc(slices.Clone(places), func(q engine.Place) bool { return arrayOf(q) != arrayOf(p) })
		if found := closeRing(array, users); found != nil {
			return []candidate{{kind: KindPhilosophers, obvious: true, start: &table{ring: found}}}
		}
	}
	if found := closeRing(places, users); found != nil {
		return []candidate{{kind: KindPhilosophers, obvious: len(places) > 2, start: &table{ring: found}}}
	}
	return nil
}

func arrayOf(p engine.Place) string {
	array, _, rest, _ := splitIndex(p.Name)
	return array + rest
}

func asksForLock(e *engine.Event) bool {
	return e.Kind == engine.EventAcquire || e.Kind == engine.EventTake || e.Kind == engine.EventBusy ||
		e.Kind == engine.EventBlock && (e.Wait == engine.OnMutex || e.Wait == engine.OnSemaphore)
}

// closeRing seats the users of the forks, if they make one ring. The first thread has its lower fork on its left.
func closeRing(forks []engine.Place, users map[hw.Addr][]int) *ring {
	if len(forks) < 2 || len(forks) > mostSeats {
		return nil
	}
	used := map[int][]int{}
	for i, fork := range forks {
		for _, id := range users[fork.Addr] {
			used[id] = append(used[id], i)
		}
	}
	found := &ring{}
	diner := sortedKeys(used)[0]
	for left := used[diner][0]; !slices.Contains(found.diners, diner); {
		if len(used[diner]) != 2 {
			return nil
		}
		number := left
		if _, index, _, indexed := splitIndex(forks[left].Name); indexed {
			number = index
		}
		found.diners, found.forks = append(found.diners, diner), append(found.forks, forks[left].Addr)
		found.names = append(found.names, strconv.Itoa(number))
		left = theOther(used[diner], left)
		diner = theOther(users[forks[left].Addr], diner)
	}
	if len(found.forks) != len(forks) {
		return nil
	}
	return found
}

func theOther(pair []int, one int) int { return pair[0] + pair[1] - one }

func (t *table) clone() follower {
	clone := *t
	return &clone
}

func (t *table) observe(m *engine.Machine, e *engine.Event) bool {
	seat, fork := slices.Index(t.diners, e.Thread), slices.Index(t.forks, e.Place.Addr)
	putsDown := e.Kind == engine.EventPost || e.Kind == engine.EventRelease
	switch {
	case fork < 0 || !putsDown && !asksForLock(e):
	case seat != fork && seat != (fork+len(t.forks)-1)%len(t.forks):
		t.broken = true
	default:
		t.sated[seat] = putsDown
		// A semaphore that is posted out of turn no longer has a holder.
		t.broken = t.broken || e.Kind == engine.EventTake && len(m.Holders(e.Place.Addr)) != 1
	}
	return false
}

func (t *table) draw(f *frame, v *View) bool {
	if t.broken {
		return false
	}
	picture := &Table{Forks: t.names, Others: f.syncCells(t.forks...)}
	v.Kind, v.Picture, v.Summary = KindPhilosophers, picture, f.Lang.T("scene.summary-philosophers", "seats", len(t.diners))
	sides := map[string]int{}
	for i := range t.diners {
		seat := t.seat(f, i)
		picture.Seats = append(picture.Seats, seat)
		sides[seat.WaitsOn]++
		v.Summary += f.describe(seat.Figure, joinLines(seat.Lines))
	}
	for _, side := range []string{"left", "right"} {
		if sides[side] == len(t.diners) && f.cycle != nil {
			v.Callout = f.callout("deadlock", i18n.M("scene.deadlock-waits-"+side))
		}
	}
	return true
}

func joinLines(lines []Line) string {
	var texts []string
	for _, line := range lines {
		texts = append(texts, line.Text)
	}
	return strings.Join(texts, ", ")
}

func (t *table) seat(f *frame, i int) Seat {
	id := t.diners[i]
	seat := Seat{Figure: f.figure(id)}
	var held i18n.List
	doing := seat.Status
	hand := func(side string, fork int) string {
		holders := f.m.Holders(t.forks[fork])
		if slices.Contains(holders, id) {
			held = append(held, t.names[fork])
			return holding
		}
		if f.awaits(id).Addr != t.forks[fork] {
			return noHand
		}
		if doing = f.Lang.T("scene.waits-for-fork", "fork", t.names[fork]); len(holders) > 0 {
			seat.WaitsOn = side
		}
		return reaching
	}
	seat.Left, seat.Right = hand("left", i), hand("right", (i+1)%len(t.forks))
	seat.Mood = t.mood(&seat, len(held), t.sated[i])
	first := seat.Name
	if len(held) > 0 {
		first = f.Lang.T("scene.holds-forks", "forks", held, "count", len(held))
	}
	second := Line{Text: doing, Tone: "muted"}
	if seat.State != Blocked && seat.State != Spinning && !over(seat.State) && !seat.Stuck {
		second.Text = f.Lang.T("scene.mood-" + seat.Mood)
	}
	if tone, ok := map[string]string{"stuck": "bad", "eating": "good"}[seat.Mood]; ok {
		second.Tone = tone
	}
	seat.Lines = []Line{{Text: first}, second}
	return seat
}

func (t *table) mood(seat *Seat, held int, sated bool) string {
	switch {
	case (seat.State == Done || seat.State == Unborn) && held == 0:
		return "gone"
	case seat.Stuck:
		return "stuck"
	case held == 2:
		return "eating"
	case seat.State == Blocked || seat.State == Trying || seat.State == Spinning || held == 1 && !sated:
		return "hungry"
	default:
		return "thinking"
	}
}
