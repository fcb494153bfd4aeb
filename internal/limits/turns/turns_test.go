package turns

import (
	"context"
	"errors"
	"testing"
	"time"
)

func TestLongWorkWaitsForATurnAndShortWorkDoesNot(t *testing.T) {
	s := New()
	for range cap(s.taken) {
		if err := s.Take(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	ctx, end := s.Begin(ctx, time.Hour)
	defer end()
	j := ctx.Value(jobKey{}).(*job)
	if j.since = time.Now().Add(time.Hour); Yield(ctx, 0) != nil {
		t.Fatal("work in its first slice was stopped")
	}
	j.since = time.Now().Add(-Slice)
	time.AfterFunc(20*time.Millisecond, cancel)
	if err := Yield(ctx, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("with every turn taken, long work got %v", err)
	}
}

func TestAJobEndsWhenItsTimeIsUsedAndFreesItsTurn(t *testing.T) {
	s := New()
	ctx, end := s.Begin(t.Context(), 3*Slice)
	var err error
	for err == nil {
		err = Yield(ctx, 0)
	}
	if end(); !errors.Is(err, ErrOutOfTime) || len(s.taken) != 0 {
		t.Errorf("it ended with %v, and %d turns are taken", err, len(s.taken))
	}
}

func TestLargeJobsShareTheMemory(t *testing.T) {
	s := New()
	try := func(bytes int) error {
		ctx, end := s.Begin(t.Context(), time.Hour)
		defer end()
		ctx.Value(jobKey{}).(*job).since = time.Now().Add(time.Hour)
		return Yield(ctx, bytes)
	}
	first, end := s.Begin(t.Context(), time.Hour)
	if err := Yield(first, maxHeldBytes); err != nil {
		t.Fatal(err)
	}
	if large, small := try(2*smallBytes), try(smallBytes); !errors.Is(large, ErrShortOfMemory) || small != nil {
		t.Errorf("a large job got %v, and a small one %v", large, small)
	}
	if end(); try(maxHeldBytes) != nil {
		t.Error("the memory was not given back")
	}
	if err := try(maxHeldBytes + 1); !errors.Is(err, ErrNeverFits) {
		t.Errorf("a job that is too large even alone got %v", err)
	}
}

func TestEndlessWorkRestsOnlyInACrowd(t *testing.T) {
	s := New()
	isFreedAtOnce := func() bool {
		if err := s.Take(t.Context()); err != nil {
			t.Fatal(err)
		}
		s.GiveAndRest()
		return len(s.taken) == 0
	}
	if s.NoteShortWork(); !isFreedAtOnce() {
		t.Error("one step made endless work rest")
	}
	rested := false
	for try := 0; try < 100 && !rested; try++ { // A pause of this goroutine could hide the crowd, or the rest.
		for range 2 * quietTime / crowdInterval {
			s.NoteShortWork()
		}
		rested = !isFreedAtOnce()
	}
	if !rested {
		t.Error("endless work did not rest in a crowd")
	}
}
