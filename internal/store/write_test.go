package store

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"testing"
)

func insertShare(id string) statement {
	return may(`INSERT INTO shares (id, document) VALUES (?, x'')`, id)
}

func TestAWriteThatFailsTakesNoOtherWithIt(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "lab.db"))
	batch := make([]*pendingWrite, 11)
	for i := range batch {
		batch[i] = &pendingWrite{[]statement{insertShare(fmt.Sprint(i))}, make(chan error, 1), false}
	}
	batch[3].statements = append(batch[3].statements, needs(`DELETE FROM shares WHERE id = 'none'`))
	batch[8].statements = append(batch[8].statements, insertShare("0"))
	s.settle(batch)
	for i, w := range batch {
		outcome := <-w.outcome
		_, lookUp := s.Share(t.Context(), fmt.Sprint(i))
		if fails := i == 3 || i == 8; (outcome != nil) != fails || errors.Is(lookUp, ErrNotFound) != fails {
			t.Errorf("write %d ended with %v, and looking it up gives %v", i, outcome, lookUp)
		}
	}
}

func TestAWriteThatIsGivenUpIsNotMade(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "lab.db"))
	s.writes.served = true // as if a slow write were under way
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if err := s.write(ctx, insertShare("late")); !errors.Is(err, context.Canceled) {
		t.Fatalf("the write ended with %v", err)
	}
	s.serveWrites()
	if _, err := s.Share(t.Context(), "late"); !errors.Is(err, ErrNotFound) {
		t.Errorf("looking it up gives %v", err)
	}
}
