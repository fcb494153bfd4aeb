package faults

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"sync"
	"testing"
	"time"

	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

func TestFiftyCrashesLoseNothingThatWasAcknowledged(t *testing.T) {
	t.Parallel()
	s, random := openSchool(t), rand.New(rand.NewPCG(9, 50))
	for round := range 50 {
		var writers sync.WaitGroup
		shared, submitted := make(chan bool, 1), make(chan bool, 1)
		untilTheCrash := func(acknowledged chan<- bool, write func() error) {
			writers.Go(func() {
				for write() == nil {
					select {
					case acknowledged <- true:
					default:
					}
				}
			})
		}
		for range 3 {
			student, bytes := s.student("Student"), random.IntN(20_000)
			untilTheCrash(shared, func() error { return s.share(student, bytes) })
			untilTheCrash(submitted, func() error { return s.submit(student, bytes) })
		}
		for _, acknowledged := range []chan bool{shared, submitted} {
			select {
			case <-acknowledged:
			case <-time.After(2 * time.Minute):
				t.Fatalf("after %d crashes, nothing more is saved", round)
			}
		}
		time.Sleep(time.Duration(random.IntN(5000)) * time.Microsecond)
		s.Kill()
		writers.Wait()
		s.Resume()
	}
	s.audit()
	t.Logf("%d shares and %d attempts were acknowledged", len(s.shares), len(s.attempts))
}

func TestSIGTERMEndsEverythingCleanlyAndKeepsAStudentsRun(t *testing.T) {
	t.Parallel()
	s := openSchool(t, "-check-time", "1h")
	student, endless := s.student("Student"), saved.Document{Source: "long marker; int main(void) { for (;;) marker++; }"}
	socket := must(student.Connect(t.Context(), "assignment="+s.assignment))(t)
	succeed(t, socket.Ask(lab.Command{"type": "open", "document": endless}))
	succeed(t, socket.Ask(lab.Command{"type": "play"}))
	searching, checked := make(chan struct{}), make(chan []byte)
	go func() {
		var last []byte
		begun := sync.OnceFunc(func() { close(searching) })
		_ = student.Stream(context.Background(), "/api/v1/check/table", endless, func(line []byte) error { last = line; begun(); return nil })
		checked <- last
	}()
	<-searching

	s.Stop()
	if last := <-checked; !bytes.Contains(last, []byte(`"unavailable"`)) {
		t.Errorf("the check ended with %s", last)
	}
	if _, err := os.Stat(s.Database + "-wal"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the database was not closed: %v", err)
	}
	s.Resume()
	if page := must(student.Get(t.Context(), "/class/assignments/"+s.assignment))(t); !bytes.Contains(page.Body, []byte("long marker")) {
		t.Error("the student's run was not kept")
	}
}
