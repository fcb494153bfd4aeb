package turns

import (
	"context"
	"errors"
	"time"

	"molinete/internal/limits/memcap"
)

// Jobs that are under way may hold maxHeldBytes between them. One that holds under smallBytes is never refused.
const (
	maxHeldBytes = 128 << 20
	smallBytes   = 4 << 20
	// Under a cap they may hold only this part of the room: each makes copies, and a large compilation may need the rest.
	cappedShare = 32
)

// The reasons for which [Yield] ends a job, besides its context.
var (
	ErrOutOfTime     = errors.New("the job has used up its time")
	ErrShortOfMemory = errors.New("other jobs have the memory; the same job may succeed later")
	ErrNeverFits     = errors.New("the job needs more memory than all may hold together")
)

// job is work on one goroutine that may turn out to be long. It travels in a context.
type job struct {
	*Scheduler
	since   time.Time // the start of this slice
	left    time.Duration
	hasTurn bool
	bytes   int
}

type jobKey struct{}

// Begin starts a job that may work for so long, not counting its waits. Its first slice needs no turn.
func (s *Scheduler) Begin(ctx context.Context, limit time.Duration) (_ context.Context, end func()) {
	if s == nil {
		return ctx, func() {}
	}
	j := &job{Scheduler: s, since: time.Now(), left: limit}
	return context.WithValue(ctx, jobKey{}, j), func() {
		s.held.Add(int64(-j.bytes))
		j.giveTurn()
	}
}

// Reserve claims the memory that a job is about to take. The time before it, in which the job may have waited for
// something else, is not counted.
func Reserve(ctx context.Context, bytes int) error {
	j, inJob := ctx.Value(jobKey{}).(*job)
	if !inJob {
		return nil
	}
	j.since = time.Now()
	return j.hold(bytes)
}

func (j *job) hold(bytes int) error {
	if bytes <= max(j.bytes, smallBytes) {
		return nil
	}
	most := min(maxHeldBytes, memcap.Room()/cappedShare)
	if bytes > most {
		return ErrNeverFits
	}
	if held := j.held.Add(int64(bytes - j.bytes)); held > int64(most) {
		j.held.Add(int64(j.bytes - bytes))
		return ErrShortOfMemory
	}
	j.bytes = bytes
	return nil
}

// Yield is called between the small pieces of a job, with the memory that it holds. The job must stop if it fails.
// Outside a job it only looks at the context.
func Yield(ctx context.Context, bytes int) error {
	j, inJob := ctx.Value(jobKey{}).(*job)
	if !inJob || ctx.Err() != nil {
		return ctx.Err()
	}
	if err := j.hold(bytes); err != nil {
		return err
	}
	worked := time.Since(j.since)
	if worked < Slice {
		return nil
	}
	if j.left -= worked; j.left < 0 {
		return ErrOutOfTime
	}
	j.giveTurn()
	err := j.Take(ctx)
	j.since, j.hasTurn = time.Now(), err == nil
	return err
}

func (j *job) giveTurn() {
	if j.hasTurn {
		j.hasTurn = false
		j.give()
	}
}
