package session

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"strings"
	"testing"
	"time"

	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/i18n"
	"molinete/internal/limits/turns"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

const headers = "#include <assert.h>\n#include <pthread.h>\n#include <semaphore.h>\n#include <stdio.h>\n#include <molinete.h>\n"

// twoThreads starts threads A and B in functions a and b, and joins them.
const twoThreads = `
int main(void) {
  pthread_t s, t;
  pthread_create(&s, 0, a, 0);
  pthread_create(&t, 0, b, 0);
  pthread_join(s, 0);
  pthread_join(t, 0);
}`

// A desk is a session with a test sitting at it.
type desk struct {
	*Session
	t testing.TB
}

func openDesk(t testing.TB, doc saved.Document) *desk {
	t.Helper()
	d := &desk{(&Host{Log: slog.New(slog.DiscardHandler), Turns: turns.New(), ScenarioOf: course.ScenarioOf}).NewSession(), t}
	t.Cleanup(d.Close)
	d.must(d.Open(t.Context(), doc))
	if d.run == nil {
		t.Fatal(d.program.FirstError().Text(i18n.English))
	}
	return d
}

func openSource(t testing.TB, source string) *desk {
	t.Helper()
	return openDesk(t, saved.Document{Source: headers + source})
}

func scenarioDocument(t testing.TB, name string) saved.Document {
	t.Helper()
	scenario, known := catalog.Find(name)
	if !known {
		t.Fatalf("no scenario %s", name)
	}
	return course.Document(scenario)
}

func (d *desk) must(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

// steps steps threads by their letters, with m for main. A lower-case a or b drains that thread's oldest store.
func (d *desk) steps(letters string) {
	d.t.Helper()
	for _, letter := range strings.ReplaceAll(letters, " ", "") {
		switch {
		case letter == 'm':
			d.must(d.Step(0))
		case letter >= 'a':
			d.must(d.Drain(int(letter-'a'+1), 0))
		default:
			d.must(d.Step(int(letter - 'A' + 1)))
		}
	}
}

func (d *desk) viewIn(lang i18n.Lang) (v *view.View) {
	d.t.Helper()
	d.must(d.Inspect(func(run *history.Run) { v = view.Of(run, lang, d.script(lang)) }))
	return v
}

func (d *desk) view() *view.View { return d.viewIn(i18n.English) }

func (d *desk) saved() saved.Document {
	d.t.Helper()
	doc, err := d.Document()
	d.must(err)
	return doc
}

func (d *desk) expectNarration(want string) {
	d.t.Helper()
	if got := d.view().Narration.Text.String(); !strings.Contains(got, want) {
		d.t.Fatalf("the narration is %q, without %q", got, want)
	}
}

// until starts something, and gives the first frame after it that passes a test.
func (d *desk) until(start func() error, done func(*Frame) bool) *Frame {
	d.t.Helper()
	ctx, cancel := context.WithTimeout(d.t.Context(), 2*time.Minute)
	defer cancel()
	var last *Frame
	enough := errors.New("enough")
	w := d.Watch(i18n.English, func(batch []any) error {
		if last = batch[0].(*Frame); done(last) {
			return enough
		}
		return nil
	})
	defer w.Close()
	d.must(start())
	if err := w.Serve(ctx); !errors.Is(err, enough) {
		d.t.Fatal(err)
	}
	return last
}

func paused(frame *Frame) bool { return !frame.Controls.Playing }

func encode(t testing.TB, value any) string {
	t.Helper()
	encoded, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(encoded)
}

func expect[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s is %v, not %v", what, got, want)
	}
}
