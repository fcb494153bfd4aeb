package store

// Deleting personal data. secure_delete zeroes it in the pages that a deletion writes, but the old pages stay in the
// database and its write-ahead log until a checkpoint has emptied the log. That has to wait for every older reader,
// such as a backup, and keeps writers out while it waits. So it is only tried when it can succeed, and again until it does.

import (
	"context"
	"time"
)

const (
	scrubRetry = 500 * time.Millisecond
	// briefWait is how long a checkpoint may keep writers out, for the sake of the server's own short reads.
	briefWait = "_pragma=busy_timeout(50)"
)

// erase is a write whose old contents must not linger in the files. It is made even if the database is at its limit.
func (s *Store) erase(ctx context.Context, statements ...statement) error {
	if err := s.writeEvenIfFull(ctx, statements...); err != nil {
		return err
	}
	if done := s.emptyLog(ctx); !done {
		s.scrubSoon()
	}
	return nil
}

// Scrub returns once what has been erased is gone from the files, or the context ends.
func (s *Store) Scrub(ctx context.Context) error {
	for !s.emptyLog(ctx) {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(scrubRetry):
		}
	}
	return nil
}

func (s *Store) scrubSoon() {
	select {
	case s.scrubs <- struct{}{}:
	default:
	}
}

func (s *Store) serveScrubs(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-s.scrubs:
			_ = s.Scrub(ctx) // It fails only when the store closes.
		}
	}
}

// emptyLog first makes a passive checkpoint, which keeps nobody waiting and shows whether a reader is in the way.
func (s *Store) emptyLog(ctx context.Context) (done bool) {
	db, err := connect(s.path, "mode=rw&_pragma=synchronous(FULL)&"+briefWait)
	if err != nil {
		return false
	}
	defer db.Close()
	for _, mode := range []string{"PASSIVE", "TRUNCATE"} {
		var busy, frames, copied int
		err := db.QueryRowContext(ctx, "PRAGMA wal_checkpoint("+mode+")").Scan(&busy, &frames, &copied)
		if err != nil || busy != 0 || copied < frames {
			return false
		}
	}
	return true
}
