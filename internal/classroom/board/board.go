// Package board works out what a teacher's dashboard shows: a tile for each student, and where the class is stuck.
package board

import (
	"cmp"
	"slices"
	"time"

	"molinete/internal/classroom"
	"molinete/internal/classroom/presence"
	"molinete/internal/course/catalog"
	"molinete/internal/grade"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// IdleAfter is how long a student may do nothing before their tile says so.
const IdleAfter = 5 * time.Minute

const (
	// stuckOnError is how long a source must fail to compile before it is more than someone typing.
	stuckOnError = 45 * time.Second
	shownTries   = 6
)

// State is the colour of a tile.
type State string

// The states.
const (
	Solved  State = "solved"
	Failing State = "failing"
	Broken  State = "compile"
	Working State = "working"
	Idle    State = "idle"
)

// Board is the dashboard for one assignment, or for none, in one language.
type Board struct {
	Summary string `json:"summary"`
	Tiles   []Tile `json:"tiles"`
	Stuck   []Bar  `json:"stuck"`
	// Finished lists the assignments that every student has solved.
	Finished []string `json:"finished"`
	Mistake  *Mistake `json:"mistake,omitempty"`
}

// Tile is one student.
type Tile struct {
	ID     string `json:"id"`
	Name   string `json:"name"`
	State  State  `json:"state"`
	Detail string `json:"detail"`
	// Stuck is the key of the bar that counts them, if one does.
	Stuck  string         `json:"stuck,omitempty"`
	Tries  []grade.Status `json:"tries,omitempty"` // the latest few
	Count  int            `json:"count,omitempty"`
	Hand   int            `json:"hand,omitempty"` // the minute that it has been up for, from 1
	Online bool           `json:"online,omitempty"`
	// Edits changes as they type what they have not run yet, and is 0 when there is no such text.
	Edits int `json:"edits,omitempty"`
	// Lessons is nil until they meet a goal of a lesson.
	Lessons *classroom.Progress `json:"lessons,omitempty"`

	label   string // of its bar
	attempt string // the one that it shows
}

// Bar is the students who are stuck at one thing.
type Bar struct {
	Key   string `json:"key"`
	Label string `json:"label"`
	State State  `json:"state"`
	Count int    `json:"count"`
}

// Mistake is the commonest way of failing, with an attempt that shows it. Its Text is for the caller to fill in.
type Mistake struct {
	Title   string `json:"title"`
	Text    string `json:"text"`
	Attempt string `json:"attempt"`
}

// Class is all that a board is drawn from.
type Class struct {
	*classroom.Ledger
	Present    map[string]presence.Activity
	Began, Now time.Time
	Lang       i18n.Lang
}

// Draw gives the board for an assignment. With no such assignment it shows only what each student is doing.
func (c Class) Draw(assignment string) Board {
	b := Board{Summary: c.summary(), Tiles: []Tile{}, Finished: []string{}}
	var shown classroom.Assignment
	for _, a := range c.Assignments {
		if a.ID == assignment {
			shown = a
		}
		if len(c.Students) > 0 && !slices.ContainsFunc(c.Students, func(s store.Student) bool { return !c.Of(s.ID, a.ID).Solved() }) {
			b.Finished = append(b.Finished, a.ID)
		}
	}
	// A class has few different sentences, and translating one costs more than all the rest of a tile.
	said := map[[2]any]string{}
	say := func(id string, count int) string {
		key := [2]any{id, count}
		if said[key] == "" {
			said[key] = c.Lang.T(id, "count", count)
		}
		return said[key]
	}
	for _, student := range c.Students {
		b.Tiles = append(b.Tiles, tiler{c, shown, say}.tile(student))
	}
	b.Stuck, b.Mistake = c.chart(b.Tiles)
	return b
}

func (c Class) summary() string {
	connected := i18n.M("dashboard.connected", "count", len(c.Present), "total", len(c.Students))
	if len(c.Present) == 0 {
		return c.Lang.Text(connected)
	}
	return c.Lang.T("dashboard.into-the-lab", "connected", connected, "count", int(c.Now.Sub(c.Began).Minutes()))
}

type tiler struct {
	Class
	assignment classroom.Assignment
	say        func(id string, count int) string
}

func (t tiler) tile(student store.Student) Tile {
	activity, online := t.Present[student.ID]
	record := t.Of(student.ID, t.assignment.ID)
	tile := Tile{ID: student.ID, Name: student.Name, Online: online, Count: len(record), Lessons: t.Progress[student.ID]}
	if activity.Draft != nil {
		tile.Edits = activity.Edits
	}
	if student.HandAt != 0 {
		tile.Hand = 1 + int(max(0, t.Now.Unix()-student.HandAt)/60)
	}
	for _, attempt := range record[max(0, len(record)-shownTries):] {
		tile.Tries = append(tile.Tries, classroom.StatusOf(attempt))
	}
	here := online && (t.assignment.ID == "" || activity.Assignment == t.assignment.ID)
	switch quiet := t.Now.Sub(activity.At); {
	case record.Solved():
		tile.State, tile.Detail = Solved, t.solved(record.Counting())
	case online && quiet >= IdleAfter && !activity.Following:
		t.idle(&tile, t.say("dashboard.quiet-for", int(quiet.Minutes())))
	case here && activity.ErrorLine > 0 && t.Now.Sub(activity.ErrorSince) >= stuckOnError:
		t.broken(&tile, activity.ErrorLine)
	case len(record) > 0:
		t.graded(&tile, record.Counting())
	case !online:
		t.idle(&tile, t.say("dashboard.offline", 0))
	default:
		tile.State, tile.Detail = Working, t.doing(activity)
	}
	return tile
}

func (t tiler) solved(attempt store.Attempt) string {
	if t.assignment.IsLate(attempt) {
		return t.say("dashboard.solved-late", 0)
	}
	return t.say("dashboard.solved-"+string(t.assignment.Task.Kind), 0)
}

func (t tiler) idle(tile *Tile, detail string) {
	tile.State, tile.Detail, tile.Stuck, tile.label = Idle, detail, string(Idle), t.say("dashboard.state-idle", 0)
}

func (t tiler) broken(tile *Tile, line int) {
	tile.State, tile.Detail = Broken, t.say("dashboard.error-on-line", line)
	tile.Stuck, tile.label = string(Broken), t.say("dashboard.state-compile", 0)
}

func (t tiler) graded(tile *Tile, attempt store.Attempt) {
	switch status := classroom.StatusOf(attempt); {
	case status == classroom.Pending:
		tile.State, tile.Detail = Working, t.say("classroom.status-pending", 0)
		return
	case status == grade.DoesNotBuild:
		t.broken(tile, attempt.Line)
		return
	case status == grade.Failed && attempt.Property != "":
		tile.Stuck, tile.label = attempt.Property, t.say("dashboard.fails-"+attempt.Property, 0)
	case status == grade.Failed:
		tile.Stuck, tile.label = attempt.Status, t.say("dashboard.failed-"+string(t.assignment.Task.Kind), 0)
	default:
		tile.Stuck, tile.label = attempt.Status, t.say("classroom.status-"+attempt.Status, 0)
	}
	tile.State, tile.Detail, tile.attempt = Failing, tile.label, attempt.ID
}

func (t tiler) doing(activity presence.Activity) string {
	if activity.Assignment != "" && activity.Assignment == t.assignment.ID {
		return t.say("dashboard.on-this", 0)
	}
	for _, a := range t.Assignments {
		if a.ID == activity.Assignment {
			return a.Title
		}
	}
	if scenario, known := catalog.Find(activity.Scenario); known {
		return scenario.Title(t.Lang)
	}
	if activity.Following {
		return t.say("dashboard.following", 0)
	}
	if activity.Session == nil {
		return t.say("dashboard.browsing", 0)
	}
	return t.say("dashboard.own-program", 0)
}

func (c Class) chart(tiles []Tile) ([]Bar, *Mistake) {
	bars, examples := []Bar{}, map[string]string{}
	for _, tile := range tiles {
		if tile.Stuck == "" {
			continue
		}
		at := slices.IndexFunc(bars, func(bar Bar) bool { return bar.Key == tile.Stuck })
		if at < 0 {
			at, bars = len(bars), append(bars, Bar{Key: tile.Stuck, Label: tile.label, State: tile.State})
			examples[tile.Stuck] = tile.attempt
		}
		bars[at].Count++
	}
	slices.SortFunc(bars, func(a, b Bar) int { return cmp.Or(b.Count-a.Count, cmp.Compare(a.Key, b.Key)) })
	for _, bar := range bars {
		if bar.State == Failing {
			return bars, &Mistake{Title: c.Lang.T("dashboard.mistake-count", "count", bar.Count, "label", bar.Label), Attempt: examples[bar.Key]}
		}
	}
	return bars, nil
}
