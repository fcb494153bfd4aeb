package scene

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
)

// The threads, by their letters.
const (
	A = iota + 1
	B
	C
	D
	E
	F
)

// run is a real program on the real engine, with its story.
type run struct {
	t       testing.TB
	m       *engine.Machine
	monitor *drive.Monitor
	story   *Story
	events  []engine.Event
	cast    Cast
}

// scenario starts a scenario, with each edit's first text replaced by its second, on its own machine and any flags.
func scenario(t testing.TB, name, flags string, edits ...string) *run {
	t.Helper()
	s, ok := catalog.Find(name)
	if !ok {
		t.Fatalf("no scenario %s", name)
	}
	source := s.Source
	for edit := range slices.Chunk(edits, 2) {
		if !strings.Contains(source, edit[0]) {
			t.Fatalf("%s has no %q", name, edit[0])
		}
		source = strings.ReplaceAll(source, edit[0], edit[1])
	}
	r := program(t, source, s.Scene+" "+strings.Join(s.SceneArgs, " "), strings.Join(s.Machine, " ")+" "+flags)
	r.cast.Names = append([]string{""}, s.ThreadNames(i18n.English)...)
	return r
}

const headers = "#include <pthread.h>\n#include <semaphore.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>\n"

// pasted starts a program that names no scene.
func pasted(t testing.TB, source string) *run {
	t.Helper()
	return program(t, headers+source, "", "")
}

// program compiles a source and runs main until it blocks.
func program(t testing.TB, source, spec, flags string) *run {
	t.Helper()
	compiled, diagnostics := c.Compile([]isa.File{{Name: "main.c", Text: source}}, c.Options{Traits: sys.Traits})
	if compiled == nil {
		t.Fatalf("line %d: %v", diagnostics[0].Line, diagnostics[0].Message)
	}
	var config engine.Config
	set := flag.NewFlagSet("", flag.PanicOnError)
	config.AddFlags(set)
	_ = set.Parse(strings.Fields(flags))
	m, err := sys.Boot(compiled, engine.Setup{Config: config})
	if err != nil {
		t.Fatal(err)
	}
	r := &run{t: t, m: m, monitor: &drive.Monitor{}, story: New(compiled, spec)}
	m.Listener = func(e engine.Event) { r.events = append(r.events, e) }
	return r.finish(0)
}

func (r *run) apply(move engine.Move) {
	r.events = r.events[:0]
	r.monitor.Apply(r.m, move)
	r.story.Observe(r.m, r.events)
}

// next is a thread's own move, or failing that a drain of its buffer.
func (r *run) next(id int) (engine.Move, bool) {
	moves := r.m.DrainMoves(id, r.m.ThreadMoves(id, nil))
	if len(moves) == 0 || moves[0].Kind == engine.Timeout && id == 0 {
		return engine.Move{}, false
	}
	return moves[0], true
}

// step moves each of the threads once, in order.
func (r *run) step(ids ...int) *run {
	r.t.Helper()
	for _, id := range ids {
		move, ok := r.next(id)
		if !ok {
			r.t.Fatalf("%s cannot move", engine.ThreadName(id))
		}
		r.apply(move)
	}
	return r
}

// until moves a thread until it has made an event of a kind, or a call to show with that pose.
func (r *run) until(id int, what engine.EventKind) *run {
	r.t.Helper()
	for range 1000 {
		r.step(id)
		if slices.ContainsFunc(r.events, func(e engine.Event) bool { return e.Kind == what || e.Text == string(what) }) {
			return r
		}
	}
	r.t.Fatalf("%s never came to %s", engine.ThreadName(id), what)
	return r
}

// finish moves each thread in turn for as long as it can.
func (r *run) finish(ids ...int) *run {
	for _, id := range ids {
		for range 10_000 {
			move, ok := r.next(id)
			if !ok {
				break
			}
			r.apply(move)
		}
	}
	return r
}

func (r *run) drain(id int) *run {
	r.apply(r.m.DrainMoves(id, nil)[0])
	return r
}

// randomly makes up to so many moves, and calls each after every one.
func (r *run) randomly(seed uint64, moves int, each func()) *run {
	scheduler := drive.NewSeeded(seed)
	for range moves {
		move, ok := scheduler.Pick(r.m, r.monitor)
		if !ok {
			break
		}
		r.apply(move)
		each()
	}
	return r
}

func (r *run) view() *View {
	r.cast.Deadlocked = r.monitor.Deadlocked(r.m)
	view, _ := r.story.View(r.m, r.cast).(*View)
	return view
}

// callout is the kind of the callout, if there is one.
func (r *run) callout() string {
	if callout := r.view().Callout; callout != nil {
		return callout.Kind
	}
	return ""
}

func picture[T any](r *run) *T {
	r.t.Helper()
	view := r.view()
	drawn, ok := view.Picture.(*T)
	if !ok {
		r.t.Fatalf("the scene is %s, not %T", view.Kind, drawn)
	}
	return drawn
}
