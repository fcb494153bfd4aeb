package classroom

import (
	"context"
	"time"

	"molinete/internal/session/saved"
)

const (
	// maxWaiting is how many of one tab's runs may wait for the disk before the student does too.
	maxWaiting = 4
	// closeTimeout is how long a tab that has closed, or a server that is stopping, waits for them.
	closeTimeout = 5 * time.Second
	// batchInterval gathers the runs that a class leaves, so that they share one transaction and one wait for the disk.
	batchInterval = 200 * time.Millisecond
)

// SaveRuns calls [School.KeepRun] for one tab, in order, while the student goes on. A run must not be changed once it
// is given to save. Call stop last: it waits for the runs to be stored.
func (s *School) SaveRuns(student, assignment string) (save func(saved.Document, time.Time), stop func()) {
	ctx, giveUp := context.WithCancel(context.Background())
	waiting, done := make(chan func(), maxWaiting), make(chan struct{})
	go func() {
		defer close(done)
		for keep := range waiting {
			keep()
		}
	}()
	save = func(doc saved.Document, changed time.Time) {
		batch := time.After(time.Until(time.Now().Truncate(batchInterval).Add(batchInterval)))
		waiting <- func() { <-batch; s.KeepRun(ctx, student, assignment, doc, changed) }
	}
	return save, func() {
		defer giveUp()
		defer time.AfterFunc(closeTimeout, giveUp).Stop()
		close(waiting)
		<-done
	}
}
