// Package locks compares locks: what the checker says of each, which instructions it needs, and what it costs on the
// simulated machine. Nothing here is typed in. docs/lessons.md gives the method.
package locks

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/i18n"
	"molinete/internal/session"
	"molinete/internal/session/saved"
)

// Lock is a program whose workers loop through noncritical, lock, a critical section and unlock.
type Lock struct {
	// Scenario is nil for a student's own lock.
	Scenario *catalog.Scenario
	Program  saved.Document

	// What has been found out about it, which is kept for as long as the lock is.
	mu    sync.Mutex
	row   *Row
	costs *Costs
}

var (
	lockFunction = regexp.MustCompile(`\bvoid\s+lock\s*\(\s*(void|int\s+\w+)?\s*\)`)
	takesNothing = regexp.MustCompile(`\bvoid\s+((?:un)?lock)\s*\(\s*(?:void\s*)?\)`)
	anyThreads   = regexp.MustCompile(`(?m)^\s*#\s*define\s+THREADS\b`)
)

// All lists the catalogue's locks: the scenarios that have a lock function and call noncritical.
var All = sync.OnceValue(func() (all []*Lock) {
	for _, scenario := range catalog.All() {
		if lockFunction.MatchString(scenario.Source) && strings.Contains(scenario.Source, "noncritical()") {
			all = append(all, &Lock{Scenario: scenario, Program: course.Document(scenario)})
		}
	}
	return all
})

// Find returns the catalogue's lock of that name, or nil.
func Find(name string) *Lock {
	if at := slices.IndexFunc(All(), func(l *Lock) bool { return l.Scenario.Name == name }); at >= 0 {
		return All()[at]
	}
	return nil
}

// harness follows a student's code, so that their lines keep their numbers.
const harness = `

#include <pthread.h>
#include <molinete.h>

#ifdef THREADS
#define WORKERS THREADS
#else
#define WORKERS 2
#endif

void *worker(void *arg) {
  int me = (long)arg;
#ifdef ROUNDS
  for (int i = 0; i < ROUNDS; i++) {
#else
  for (;;) {
#endif
    noncritical();
    cs_request();
    lock(me);
    cs_enter(0);
    cs_leave(0);
    unlock(me);
  }
  return NULL;
}

int main(void) {
  pthread_t t[WORKERS];
  for (long i = 0; i < WORKERS; i++)
    pthread_create(&t[i], NULL, worker,
                   (void *)i);
  for (int i = 0; i < WORKERS; i++)
    pthread_join(t[i], NULL);
}
`

// Own makes a lock of a student's lock and unlock functions.
func Own(source string) *Lock {
	workers := harness
	for _, match := range takesNothing.FindAllStringSubmatch(source, -1) {
		workers = strings.Replace(workers, " "+match[1]+"(me)", " "+match[1]+"()", 1)
	}
	return &Lock{Program: saved.Document{Version: saved.Version, Name: "lock.c", Source: source + workers}}
}

// Problems compiles a student's lock, and puts what is wrong with it at their own lines.
func Problems(host *session.Host, source string, lang i18n.Lang) (session.Analysis, error) {
	program, _, err := host.Compile(Own(source).Program)
	if err != nil {
		return session.Analysis{}, err
	}
	analysis, lines := program.Analysis(lang), strings.Count(source, "\n")+1
	analysis.Diagnostics = slices.DeleteFunc(analysis.Diagnostics, func(d session.Diagnostic) bool { return d.Warning && d.Line > lines })
	for i := range analysis.Diagnostics {
		if d := &analysis.Diagnostics[i]; d.Line > lines {
			d.Line, d.Column, d.Message, d.Fix = lines, 1, lang.T("locks.misfit", "cause", d.Message), nil
		}
	}
	return analysis, nil
}

// keep gives what a field of the lock holds, after storing found in it if it is empty.
func keep[T any](l *Lock, field **T, found *T) *T {
	l.mu.Lock()
	defer l.mu.Unlock()
	*field = cmp.Or(*field, found)
	return *field
}
