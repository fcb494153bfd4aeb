package scene

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Library is one critical section that readers share and writers enter.
type Library struct {
	Patrons []Patron `json:"patrons"`
	Board   Board    `json:"board"`
	Shut    bool     `json:"shut"` // a writer is inside
	More    string   `json:"more,omitempty"`
	Sync    []Cell   `json:"sync"`
}

// Patron is a reader or a writer.
type Patron struct {
	Figure
	Writes bool   `json:"writes"`
	Spot   string `json:"spot"` // "lobby", "door" or "room"
}

const mostPatrons = 8

type library struct {
	section          int
	readers, writers part
	last             []engine.EventKind // by thread, how it last went in
	broken           bool
}

func findReaders(r *rehearsal) []candidate {
	readers, writers, sections := map[int]bool{}, map[int]bool{}, map[int]bool{}
	for _, e := range r.events {
		switch e.Kind {
		case engine.EventShare:
			readers[e.Thread], sections[e.Value.Int()] = true, true
		case engine.EventEnter:
			writers[e.Thread], sections[e.Value.Int()] = true, true
		default:
		}
	}
	if len(readers) == 0 || len(sections) != 1 {
		return nil
	}
	start := &library{section: sortedKeys(sections)[0], readers: partOf(r, readers, writers), writers: partOf(r, writers, readers)}
	return []candidate{{kind: KindReaders, obvious: true, start: start}}
}

func (l *library) clone() follower {
	clone := *l
	clone.last = slices.Clone(l.last)
	return &clone
}

func (l *library) observe(m *engine.Machine, e *engine.Event) bool {
	if e.Kind == engine.EventEnter || e.Kind == engine.EventShare {
		l.last = padded(l.last, m.Threads())
		l.last[e.Thread], l.broken = e.Kind, l.broken || e.Value.Int() != l.section
	}
	return false
}

func (l *library) draw(f *frame, v *View) bool {
	if l.broken {
		return false
	}
	occupancy := f.m.Occupancy(l.section)
	picture := &Library{
		Patrons: []Patron{}, Shut: occupancy.Writers > 0, Sync: f.syncCells(),
		Board: Board{Label: f.Lang.T("scene.in-the-room"), Value: f.Lang.Text(company(occupancy)), Bad: occupancy.Crowded()},
	}
	v.Kind, v.Picture, v.Summary = KindReaders, picture, f.Lang.T("scene.summary-readers", "company", company(occupancy))
	last := padded(slices.Clone(l.last), f.m.Threads())
	var patrons []int
	for id, how := range last {
		// A writer that starved all through the rehearsal was never seen to go in.
		if id > 0 || how != "" {
			patrons = append(patrons, id)
		}
	}
	drawn, rest := f.spotlight(patrons, mostPatrons)
	for _, id := range drawn {
		patron := l.patron(f, id, last[id])
		picture.Patrons = append(picture.Patrons, patron)
		v.Summary += f.describe(patron.Figure, patron.Status)
	}
	picture.More = f.others(rest)
	return true
}

func company(o engine.Occupancy) i18n.Message {
	readers, writers := i18n.M("scene.readers", "count", o.Readers), i18n.M("scene.writers", "count", o.Writers)
	switch {
	case o.Readers > 0 && o.Writers > 0:
		return i18n.M("common.and", "first", readers, "last", writers)
	case o.Readers > 0:
		return readers
	case o.Writers > 0:
		return writers
	default:
		return i18n.M("scene.nobody")
	}
}

func (l *library) patron(f *frame, id int, last engine.EventKind) Patron {
	entry := f.actor(id).entry
	p := Patron{Figure: f.figure(id), Spot: "lobby", Writes: last == engine.EventEnter || last == "" && !l.readers.has(id, entry)}
	role, doing := "scene.reader", "scene.reading"
	if p.Writes {
		role, doing = "scene.writer", "scene.writing"
	}
	if last != "" || l.readers.has(id, entry) || l.writers.has(id, entry) {
		p.Name = f.name(id, f.Lang.T(role))
	}
	switch {
	case f.isInside(id, l.section):
		if p.Spot = "room"; p.State == Inside {
			p.Status = f.Lang.T(doing)
		}
	case f.m.Status(id).Trying, p.State == Blocked && !f.m.Has(isa.Requests):
		p.Spot = "door"
	}
	return p
}
