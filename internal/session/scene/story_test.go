package scene

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"testing"

	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/i18n"
)

func (r *run) encoded() string {
	data, err := json.Marshal(r.view())
	if err != nil {
		r.t.Fatal(err)
	}
	return string(data)
}

// The browser reads lists without looking for null, and an id in place of a text means a missing message.
var blemish = regexp.MustCompile(`:null|scene\.[a-z]|<no value>`)

func TestEveryScenarioKeepsItsSceneAndIsWellFormed(t *testing.T) {
	for _, s := range catalog.All() {
		r, step := scenario(t, s.Name, ""), 0
		r.randomly(7, 150, func() {
			r.cast.Lang, step = i18n.Languages[step%len(i18n.Languages)], step+1
			if view := r.encoded(); blemish.MatchString(view) {
				t.Fatalf("%s: %q in %s", s.Name, blemish.FindString(view), view)
			}
			if kind := r.view().Kind; s.Scene != "" && string(kind) != s.Scene && r.m.Threads() > 1 {
				t.Fatalf("%s is drawn as %s at step %d", s.Name, kind, step)
			}
		})
	}
}

// isSound reports whether a scenario is known to break nothing on its own machine.
func isSound(s *catalog.Scenario) bool {
	return slices.ContainsFunc(s.Checks, func(c catalog.Check) bool {
		return len(c.Flags) == 0 && len(c.Verdicts) > 0 && !slices.Contains(slices.Collect(maps.Values(c.Verdicts)), "violated")
	})
}

func TestNoSceneAccusesASoundScenario(t *testing.T) {
	for _, s := range catalog.All() {
		if !isSound(s) {
			continue
		}
		for seed := range uint64(3) {
			r := scenario(t, s.Name, "")
			r.randomly(seed, 100, func() {
				if callout := r.view().Callout; callout != nil && callout.Kind != "shop-full" {
					t.Fatalf("%s with seed %d: %+v", s.Name, seed, callout)
				}
			})
		}
	}
}

func TestACloneIsUntouchedByWhatTheOriginalSeesNext(t *testing.T) {
	for _, s := range catalog.All() {
		r := scenario(t, s.Name, "-model tso").randomly(1, 25, func() {})
		back := &run{t: t, m: r.m.Clone(), monitor: r.monitor.Clone(), story: r.story.Clone(), cast: r.cast}
		back.m.Listener = func(e engine.Event) { back.events = append(back.events, e) }
		before := r.encoded()
		after := r.randomly(2, 60, func() {}).encoded()
		if back.encoded() != before || back.randomly(2, 60, func() {}).encoded() != after {
			t.Errorf("%s: going back and replaying gives another picture", s.Name)
		}
	}
}

const twoWorkers = `
	int main() { pthread_t a, b; pthread_create(&a, 0, f, 0); pthread_create(&b, 0, f, (void *)1); pthread_join(a, 0); pthread_join(b, 0); }`

func TestAPastedProgramGetsTheSceneOfItsShape(t *testing.T) {
	for source, want := range map[string]string{
		`int c; void *f(void *a) { for (int i = 0; i < 1000000; i++) c++; }`:                                    "garden c",
		`int c; void *f(void *a) { int t = c; usleep(10); printf("%d", c); c = t + 1; }`:                        "garden c",
		`struct { long n; } s; void *f(void *a) { for (;;) __sync_fetch_and_add(&s.n, 1); }`:                    "garden s.n",
		`int c; void *f(void *a) { for (int i = 0; i < 9; i++) c += a ? 1 : -1; }`:                              "general",
		`int c, busy; void *f(void *a) { while (busy); busy = 1; c++; busy = 0; }`:                              "general",
		`float c; void *f(void *a) { c++; }`:                                                                    "general",
		`void *f(void *a) { for (;;); }`:                                                                        "general",
		`int *p; void *f(void *a) { *p = 1; }`:                                                                  "general",
		`int c; pthread_mutex_t m; void *f(void *a) { pthread_mutex_lock(&m); c++; pthread_mutex_unlock(&m); }`: "garden c",
	} {
		if got := pasted(t, source+twoWorkers).view().Chooser.Chosen; got != want {
			t.Errorf("%s\ngot %q, want %q", source, got, want)
		}
	}
}

func TestTheStudentChoosesAmongTheScenesThatFit(t *testing.T) {
	const source = headers + `int hits, sum; void *f(void *a) { hits++; sum += 5; }` + twoWorkers
	for spec, want := range map[string]string{
		"": "general", "garden sum": "garden sum", "garden": "garden hits", "barber": "general", "garden gone": "general",
	} {
		if chooser := program(t, source, spec, "").view().Chooser; chooser.Chosen != want || len(chooser.Choices) != 3 {
			t.Errorf("%q: got %+v, want %q", spec, chooser, want)
		}
	}
	program(t, source, "garden sum", "").finish(A).wantBoard("5 = 5")
}

func BenchmarkMoveAndObserve(b *testing.B) {
	r := scenario(b, "peterson", "-model tso")
	b.ResetTimer()
	r.randomly(1, b.N, func() {})
}

func BenchmarkView(b *testing.B) {
	for name, r := range map[string]*run{"barber": scenario(b, "barber", ""), "1000 threads": pasted(b, thousandThreads)} {
		r.randomly(1, 60, func() {})
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				r.story.View(r.m, r.cast)
			}
		})
	}
}

func BenchmarkRehearsal(b *testing.B) {
	r := scenario(b, "philosophers-ordered", "")
	for b.Loop() {
		makePlan(rehearse(r.m, nil), "")
	}
}
