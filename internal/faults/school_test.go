package faults

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"molinete/internal/browsertest"
	"molinete/internal/classroom"
	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

const racing = `#include <assert.h>
#include <pthread.h>
int x;
void *add(void *_) { x++; return 0; }
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, add, 0);
  pthread_create(&b, 0, add, 0);
  pthread_join(a, 0);
  pthread_join(b, 0);
  assert(x == 2);
}
`

// school is a server with a class and an assignment, and a record of all that it has acknowledged.
type school struct {
	*browsertest.Server
	t          *testing.T
	class      *lab.Class
	assignment string

	mu       sync.Mutex
	count    int
	shares   map[string]string // sources, by id
	attempts map[string]*lab.Browser
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func succeed(t *testing.T, err error) {
	t.Helper()
	must(0, err)(t)
}

func expectRefusal(t *testing.T, err error, status int, part string) {
	t.Helper()
	if refusal, ok := errors.AsType[*lab.Refusal](err); !ok || refusal.Status != status || !strings.Contains(refusal.Body, part) {
		t.Fatalf("got %v, want %d mentioning %q", err, status, part)
	}
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func openSchool(t *testing.T, flags ...string) *school {
	s := &school{Server: browsertest.Start(t, flags...), t: t, shares: map[string]string{}, attempts: map[string]*lab.Browser{}}
	s.class = must(lab.OpenClass(t.Context(), s.URL, s.FirstTeacherRoute()))(t)
	s.assignment = must(s.class.Assign(t.Context(), "Lose an update", racing))(t)
	return s
}

func (s *school) student(name string) *lab.Browser {
	return must(s.class.Join(s.t.Context(), name, "en"))(s.t)
}

func (s *school) visitor() *lab.Browser { return lab.NewBrowser(s.URL, "en") }

// source gives a program that no other call does, padded to at least so many bytes.
func (s *school) source(bytes int) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.count++
	return fmt.Sprintf("%s// %d %s\n", racing, s.count, strings.Repeat("x", bytes))
}

func (s *school) share(browser *lab.Browser, bytes int) error {
	source := s.source(bytes)
	id, err := browser.Create(s.t.Context(), "/api/v1/sessions", saved.Document{Source: source})
	if err == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.shares[id] = source
	}
	return err
}

func (s *school) submit(student *lab.Browser, bytes int) error {
	id, err := student.Create(s.t.Context(), "/api/v1/class/assignments/"+s.assignment+"/attempts", saved.Document{Source: s.source(bytes)})
	if err == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.attempts[id] = student
	}
	return err
}

// audit checks that every share is there whole, and that every attempt is there and gets its grade.
func (s *school) audit() {
	t := s.t
	t.Helper()
	for id, source := range s.shares {
		var doc saved.Document
		succeed(t, json.Unmarshal(must(s.visitor().Get(t.Context(), "/api/v1/sessions/"+id))(t).Body, &doc))
		if doc.Source != source {
			t.Fatalf("share %s came back as %.400q", id, doc.Source)
		}
	}
	for id, student := range s.attempts {
		eventually(t, "a grade", func() bool {
			var outcome struct{ Status string }
			succeed(t, json.Unmarshal(must(student.Get(t.Context(), "/api/v1/class/attempts/"+id))(t).Body, &outcome))
			return outcome.Status != "" && outcome.Status != string(classroom.Pending)
		})
	}
}
