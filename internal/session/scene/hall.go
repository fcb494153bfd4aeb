package scene

// The general scene, which fits every program.

import (
	"slices"
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/isa"
)

// Hall is the general scene: threads are people, critical sections are rooms, and shared data hangs on the wall.
type Hall struct {
	Actors []Actor `json:"actors"`
	Rooms  []Room  `json:"rooms"`
	Slates []Slate `json:"slates"`
	// Unlisted counts the slates that are left out.
	Unlisted int               `json:"unlisted"`
	Legend   map[string]string `json:"legend"` // for each kind of Copy on the slates
	Waits    []WaitFor         `json:"waits"`
	// Chairs is true for a program whose threads rest.
	Chairs bool   `json:"chairs"`
	More   string `json:"more,omitempty"` // about the threads that are left out
}

// Actor is a thread in the hall.
type Actor struct {
	Figure
	Room    *int   `json:"room,omitempty"` // the section that it stands in
	Deed    *Deed  `json:"deed,omitempty"`
	WaitsAt string `json:"waitsAt,omitempty"` // the name of a cell
	Holds   int    `json:"holds,omitempty"`   // how many locks
}

// Deed is the last thing that a thread did.
type Deed struct {
	Text     string `json:"text"`
	Kind     string `json:"kind"` // "read", "write", "pose" or "other"
	Cell     string `json:"cell,omitempty"`
	Buffered bool   `json:"buffered,omitempty"`
	Stale    bool   `json:"stale,omitempty"`
}

// Room is a critical section.
type Room struct {
	Section  int    `json:"section"`
	Title    string `json:"title"`
	Note     string `json:"note"`
	Inside   Crowd  `json:"inside"`
	Overfull bool   `json:"overfull,omitempty"`
}

// WaitFor is an edge of the wait-for graph.
type WaitFor struct {
	From    int  `json:"from"`
	To      int  `json:"to"`
	InCycle bool `json:"inCycle,omitempty"`
}

const (
	mostRooms        = 3
	mostActors       = 10
	mostActorsByRoom = 7
)

func drawHall(f *frame, v *View) {
	hall := &Hall{Rooms: f.rooms(), Chairs: f.m.Has(isa.Rests)}
	hall.Slates, hall.Unlisted = f.slates()
	hall.Legend = f.legend(hall.Slates)
	threads := make([]int, 0, f.m.Threads())
	for id := 1; id < f.m.Threads(); id++ {
		threads = append(threads, id)
	}
	most := mostActors
	if len(hall.Rooms) > 0 {
		most = mostActorsByRoom
	}
	drawn, rest := f.spotlight(threads, most)
	drawn = append([]int{0}, drawn...)
	hall.More, hall.Waits = f.others(rest), f.waitsAmong(drawn)
	hall.Actors = make([]Actor, 0, len(drawn))
	sentences := append(make([]string, 0, 1+len(drawn)), f.Lang.T("scene.summary-general"))
	for _, id := range drawn {
		actor := f.hallActor(id, hall.Rooms)
		hall.Actors = append(hall.Actors, actor)
		sentences = append(sentences, f.describe(actor.Figure, actor.Status))
	}
	v.Kind, v.Picture, v.Summary = KindGeneral, hall, strings.Join(sentences, "")
	if hall.More != "" {
		v.Summary += " " + hall.More + "."
	}
}

// rooms keeps to the sections that are overfull or in use, when there are too many.
func (f *frame) rooms() []Room {
	occupants := f.occupants()
	sections := slices.Clone(f.plan.sections)
	for section := range occupants {
		sections = append(sections, section)
	}
	slices.Sort(sections)
	sections = slices.Compact(sections)
	if len(sections) == 0 && f.m.Has(isa.Excludes) {
		sections = []int{0}
	}
	lone := len(sections) == 1
	weight := func(section int) int {
		if f.m.Occupancy(section).Crowded() {
			return 2
		}
		return min(1, len(occupants[section]))
	}
	slices.SortStableFunc(sections, func(a, b int) int { return weight(b) - weight(a) })
	rooms := []Room{}
	sections = sections[:min(len(sections), mostRooms)]
	slices.Sort(sections)
	for _, section := range sections {
		occupancy := f.m.Occupancy(section)
		room := Room{
			Section: section, Inside: crowdOf(occupants[section]), Overfull: occupancy.Crowded(),
			Title: f.Lang.T("scene.section", "number", section), Note: f.Lang.T("scene.room-limit", "limit", occupancy.Limit),
		}
		if lone {
			room.Title = f.Lang.T("scene.critical-section")
		}
		if occupancy.Readers > 0 {
			room.Note = f.Lang.T("scene.readers", "count", occupancy.Readers)
		}
		rooms = append(rooms, room)
	}
	return rooms
}

func (f *frame) hallActor(id int, rooms []Room) Actor {
	a := Actor{Figure: f.figure(id), Deed: f.deed(id), Holds: len(f.locksOf(id))}
	for _, room := range rooms {
		if f.isInside(id, room.Section) && (a.Room == nil || room.Overfull) {
			a.Room = &room.Section
		}
	}
	if wait, blocked := f.wait(id); blocked && wait.Addr.Pointer != 0 {
		a.WaitsAt = f.placeName(wait.Addr)
	}
	if pose := f.actor(id).pose; pose != nil && a.Deed == nil && !over(a.State) {
		a.Deed = &Deed{Kind: "pose", Text: f.poseText(pose)}
	}
	return a
}

func (f *frame) poseText(e *engine.Event) string {
	if e.Value.Bits != 0 || f.plan.numbered[e.Text] {
		return "“" + e.Text + " " + strconv.Itoa(e.Value.Int()) + "”"
	}
	return "“" + e.Text + "”"
}

func (f *frame) deed(id int) *Deed {
	e := f.actor(id).deed
	if e == nil || id != f.story.mover && (id == 0 || f.exited()) {
		return nil
	}
	deed := &Deed{Text: f.Lang.Text(e.Brief()), Kind: "other", Buffered: e.Buffered, Stale: e.Source == engine.FromStale}
	switch e.Kind {
	case engine.EventShow:
		deed.Kind, deed.Text = "pose", f.poseText(e)
	case engine.EventLoad, sys.EventGet, sys.EventReadStart, sys.EventReadEnd:
		deed.Kind = "read"
	case engine.EventStore, engine.EventDrain, engine.EventUpdate, sys.EventPut, sys.EventWriteStart, sys.EventWriteEnd:
		deed.Kind = "write"
	default:
	}
	if showable(e.Place) {
		deed.Cell = f.placeName(e.Place.Addr)
	}
	return deed
}

// waitsAmong leaves out main's join, which says nothing unless it is part of a cycle.
func (f *frame) waitsAmong(drawn []int) []WaitFor {
	waits := []WaitFor{}
	for _, w := range f.graph {
		at := slices.Index(f.cycle, w.Thread)
		for _, other := range w.For {
			inCycle := at >= 0 && f.cycle[(at+1)%len(f.cycle)] == other
			routine := w.Thread == 0 && w.Wait.Kind.AwaitsEnd()
			if slices.Contains(drawn, w.Thread) && slices.Contains(drawn, other) && (inCycle || !routine) {
				waits = append(waits, WaitFor{From: w.Thread, To: other, InCycle: inCycle})
			}
		}
	}
	return waits
}
