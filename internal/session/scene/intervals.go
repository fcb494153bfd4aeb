package scene

// Registers: each read and write is drawn as the interval from its start to its end, so that overlaps can be seen.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/session/meaning"
)

// Chart is the scene of registers. Time is counted in moments, one for each start or end, from the left edge.
type Chart struct {
	Registers []Gauge `json:"registers"`
	Lanes     []Lane  `json:"lanes"`
	Moments   int     `json:"moments"`
	Caption   string  `json:"caption"`
}

// Gauge is a register as it stands.
type Gauge struct {
	Name  string `json:"name"`
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

// Lane is one thread's intervals.
type Lane struct {
	Figure
	Bars []Bar `json:"bars"`
}

// Bar is a read, a write, or a stay in a critical section.
type Bar struct {
	Key  int    `json:"key"`
	Kind string `json:"kind"` // "read", "write" or "inside"
	Name string `json:"name"`
	Text string `json:"text"`
	From int    `json:"from"` // -1 if it started before the left edge
	To   int    `json:"to"`
	Open bool   `json:"open,omitempty"`
	// Overlaps is set on a read that has overlapped a write of its register.
	Overlaps bool `json:"overlaps,omitempty"`
}

const (
	mostMoments = 14
	mostLanes   = 4
	mostGauges  = 5
)

type interval struct {
	thread   int
	kind     string
	place    engine.Place
	value    int // read or written, or the section
	from, to int // moments, from 1; to is 0 while it is open
	overlaps bool
}

type chartFollower struct {
	intervals []interval
	now       int
}

func findIntervals(r *rehearsal) []candidate {
	if !r.saw(sys.EventReadStart, sys.EventWriteStart) {
		return nil
	}
	return []candidate{{kind: KindIntervals, obvious: true, start: &chartFollower{}}}
}

func (c *chartFollower) clone() follower {
	return &chartFollower{slices.Clone(c.intervals), c.now}
}

func (c *chartFollower) observe(_ *engine.Machine, e *engine.Event) bool {
	switch e.Kind {
	case sys.EventReadStart:
		c.open(e, "read")
	case sys.EventWriteStart:
		c.open(e, "write")
	case engine.EventEnter, engine.EventShare:
		c.open(e, "inside")
	case sys.EventReadEnd, sys.EventWriteEnd:
		c.close(e, func(in *interval) bool { return in.kind != "inside" })
	case engine.EventLeave:
		c.close(e, func(in *interval) bool { return in.kind == "inside" && in.value == e.Value.Int() })
	case engine.EventFinish:
		c.close(e, func(*interval) bool { return true })
	default:
	}
	return false
}

func (c *chartFollower) open(e *engine.Event, kind string) {
	c.now++
	added := interval{thread: e.Thread, kind: kind, place: e.Place, value: e.Value.Int(), from: c.now}
	for i := range c.intervals {
		if other := &c.intervals[i]; other.to == 0 && other.kind != kind && other.place.Addr == e.Place.Addr {
			other.overlaps, added.overlaps = true, true
		}
	}
	c.intervals = append(slices.DeleteFunc(c.intervals, func(in interval) bool {
		return in.to != 0 && in.to <= c.now-mostMoments || kind == "inside" && in.sameStay(&added)
	}), added)
}

func (in *interval) sameStay(other *interval) bool {
	return in.to == 0 && in.kind == other.kind && in.thread == other.thread && in.value == other.value
}

func (c *chartFollower) close(e *engine.Event, ends func(*interval) bool) {
	for i := range c.intervals {
		if in := &c.intervals[i]; in.thread == e.Thread && in.to == 0 && ends(in) {
			c.now++
			if in.to = c.now; in.kind == "read" {
				in.value = e.Value.Int()
			}
		}
	}
}

func (c *chartFollower) draw(f *frame, v *View) bool {
	chart := &Chart{Registers: f.gauges(), Lanes: []Lane{}, Moments: min(c.now, mostMoments), Caption: f.Lang.T("scene.intervals-caption")}
	var threads []int
	for id := range f.m.Threads() {
		if id > 0 || slices.ContainsFunc(c.intervals, func(in interval) bool { return in.thread == 0 }) {
			threads = append(threads, id)
		}
	}
	drawn, rest := f.spotlight(threads, mostLanes)
	if len(rest) > 0 {
		chart.Caption = f.others(rest)
	}
	v.Kind, v.Picture, v.Summary = KindIntervals, chart, f.Lang.T("scene.summary-intervals")
	for _, id := range drawn {
		lane := Lane{Figure: f.figure(id), Bars: []Bar{}}
		doing := lane.Status
		for i := range c.intervals {
			if in, edge := &c.intervals[i], c.now-chart.Moments; in.thread == id && (in.to == 0 || in.to > edge) {
				bar := c.bar(f, in, edge)
				lane.Bars, doing = append(lane.Bars, bar), bar.Name+" "+bar.Text
			}
		}
		chart.Lanes = append(chart.Lanes, lane)
		v.Summary += f.describe(lane.Figure, doing)
	}
	return true
}

func (c *chartFollower) bar(f *frame, in *interval, edge int) Bar {
	bar := Bar{
		Key: in.from, Kind: in.kind, Name: in.place.Name, From: max(in.from-edge-1, -1), To: in.to - edge - 1,
		Open: in.to == 0, Overlaps: in.overlaps && in.kind == "read",
	}
	id := "scene.bar-" + in.kind
	if bar.Open {
		if bar.To = c.now - edge; in.kind == "read" {
			id = "scene.bar-reading"
		}
	}
	bar.Text = f.Lang.T(id, "value", in.value)
	return bar
}

func (f *frame) gauges() []Gauge {
	gauges := []Gauge{}
	for _, c := range f.cells {
		if sync, ok := sys.Inspect(f.m, c.place.Type, c.place.Addr); ok && sync.Kind == sys.Register && len(gauges) < mostGauges {
			gauges = append(gauges, Gauge{Name: c.Name, Kind: f.Lang.Text(meaning.KindWords(sync)), Value: c.Value})
		}
	}
	return gauges
}
