package engine_test

import (
	"slices"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/isa"
	"molinete/internal/program"
)

func TestLocksOfOneNameAreToldApart(t *testing.T) {
	const lock = "#include <pthread.h>\n#include <stdlib.h>\n#define USE(m) pthread_mutex_lock(m), pthread_mutex_unlock(m)\n"
	for source, want := range map[string][]string{
		`pthread_mutex_t *all[2];
		void use(pthread_mutex_t *mutex) { USE(mutex); }
		int main(void) { for (int i = 0; i < 2; i++) all[i] = calloc(1, 40); use(all[0]); use(all[1]); }`: {"*mutex#3", "*mutex#4"},
		`void *seen;
		void inner(void) { pthread_mutex_t m = {0}; seen = &m; USE(&m); }
		int main(void) { pthread_mutex_t m = {0}; seen = &m; USE(&m); inner(); }`: {"m", "inner:m"},
		`pthread_mutex_t m;
		void take(void) { static pthread_mutex_t m; USE(&m); }
		int main(void) { USE(&m); take(); }`: {"m", "take:m"},
	} {
		m, err := program.Spec{Files: []isa.File{{Name: "a.c", Text: lock + source}}}.Boot()
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		m.Listener = func(e engine.Event) {
			if e.Kind == engine.EventAcquire {
				names = append(names, e.Place.Name)
			}
		}
		if drive.Run(t.Context(), m, drive.Options{}); !slices.Equal(names, want) {
			t.Errorf("got %q, want %q", names, want)
		}
	}
}
