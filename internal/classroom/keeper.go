package classroom

import (
	"context"
	"time"

	"molinete/internal/session/saved"
)

const (
	// maxUnkept is how many of one tab's runs may wait for the disk before the student does too.
	maxUnkept = 4
	// keepTimeout is how long a tab that has closed, or a server that is stopping, waits for them.
	keepTimeout = 5 * time.Second
	// keepBeat gathers the runs that a class leaves, so that they share one transaction and one wait for the disk.
	keepBeat = 200 * time.Millisecond
)

// Keeper calls [School.KeepRun] for one tab, in order, while the student goes on. It is for one goroutine.
type Keeper struct {
	keep   func(saved.Document, time.Time)
	giveUp context.CancelFunc
	unkept chan struct{}
	last   chan struct{} // closed when the last run given has been dealt with
}

// NewKeeper makes a keeper, which must be closed.
func (s *School) NewKeeper(student, assignment string) *Keeper {
	ctx, cancel := context.WithCancel(context.Background())
	k := &Keeper{
		keep:   func(doc saved.Document, changed time.Time) { s.KeepRun(ctx, student, assignment, doc, changed) },
		giveUp: cancel, unkept: make(chan struct{}, maxUnkept), last: make(chan struct{}),
	}
	close(k.last)
	return k
}

// Keep has a run stored. The caller must not change it afterwards.
func (k *Keeper) Keep(doc saved.Document, changed time.Time) {
	k.unkept <- struct{}{}
	before, done := k.last, make(chan struct{})
	k.last = done
	beat := time.After(time.Until(time.Now().Truncate(keepBeat).Add(keepBeat)))
	go func() {
		<-beat
		<-before
		k.keep(doc, changed)
		<-k.unkept
		close(done)
	}()
}

// Close waits for the runs to be stored.
func (k *Keeper) Close() {
	defer k.giveUp()
	defer time.AfterFunc(keepTimeout, k.giveUp).Stop()
	<-k.last
}
