package store

// Writes queue here: left to SQLite they would poll for its lock, and in a burst some would time out. Those that are
// waiting share one transaction, and so one wait for the disk, of which a spinning disk has only some dozens a second.

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"sync"
)

// maxSharing is the most writes in one transaction.
const maxSharing = 64

// statement is one part of a write.
type statement struct {
	query    string
	args     []any
	optional bool
	prepared *sql.Stmt
}

// needs is a statement that fails with [ErrNotFound] if it changes no row.
func needs(query string, args ...any) statement { return statement{query: query, args: args} }

func may(query string, args ...any) statement {
	return statement{query: query, args: args, optional: true}
}

type pendingWrite struct {
	statements []statement
	outcome    chan error
	visitors   bool // see [AsVisitor]
}

type writeQueue struct {
	mu      sync.Mutex
	waiting []*pendingWrite
	served  bool // a goroutine is taking from it
}

// write makes all of the statements or none. If it fails for its context, it has made none.
func (s *Store) write(ctx context.Context, statements ...statement) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	w := &pendingWrite{statements, make(chan error, 1), ctx.Value(visitorKey{}) != nil}
	if unserved := s.writes.add(w); unserved {
		go s.serveWrites()
	}
	select {
	case err := <-w.outcome:
		return err
	case <-ctx.Done():
		if s.writes.withdraw(w) {
			return ctx.Err()
		}
		return <-w.outcome
	}
}

// writeEvenIfFull lets a write take the database past its limit. It is for the small ones by which room is made.
func (s *Store) writeEvenIfFull(ctx context.Context, statements ...statement) error {
	if err := s.write(ctx, statements...); !errors.Is(err, ErrDiskFull) {
		return err
	}
	db, err := connect(s.path, readWrite)
	if err != nil {
		return err
	}
	defer db.Close()
	unlimited := &Store{db: db}
	return unlimited.transact([]*pendingWrite{{statements: statements}})
}

func (s *Store) serveWrites() {
	for batch := s.writes.next(); len(batch) > 0; batch = s.writes.next() {
		s.settle(batch)
	}
}

// settle gives each write the outcome that it would have had alone, by halving a batch in which one fails.
func (s *Store) settle(batch []*pendingWrite) {
	err := s.transact(batch)
	switch {
	case errors.Is(err, ErrLocked):
		// Otherwise each write in the queue would wait out the whole timeout in its turn.
		batch = slices.Concat(batch, s.writes.takeAll())
	case err != nil && len(batch) > 1:
		s.settle(batch[:len(batch)/2])
		s.settle(batch[len(batch)/2:])
		return
	}
	for _, w := range batch {
		w.outcome <- err
	}
}

func (s *Store) transact(batch []*pendingWrite) error {
	ctx := context.Background()
	for _, w := range batch { // beforehand, since inside the transaction it would need a second connection
		for i := range w.statements {
			var err error
			if w.statements[i].prepared, err = s.prepare(ctx, w.statements[i].query); err != nil {
				return classify(err)
			}
		}
	}
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return classify(err)
	}
	defer func() { _ = tx.Rollback() }()
	for _, w := range batch {
		run := func() error { return execute(ctx, tx, w.statements) }
		if w.visitors {
			err = s.withinVisitorsShare(ctx, tx, run)
		} else {
			err = run()
		}
		if err != nil {
			return classify(err)
		}
	}
	return classify(tx.Commit())
}

func execute(ctx context.Context, tx *sql.Tx, statements []statement) error {
	for _, st := range statements {
		result, err := tx.StmtContext(ctx, st.prepared).ExecContext(ctx, st.args...) //nolint:sqlclosecheck // closes with tx
		if err != nil {
			return err
		}
		if changed, _ := result.RowsAffected(); changed == 0 && !st.optional {
			return ErrNotFound
		}
	}
	return nil
}

// prepare parses each query once, since that costs as much as running it. The program has only so many.
func (s *Store) prepare(ctx context.Context, query string) (*sql.Stmt, error) {
	known, found := s.prepared.Load(query)
	if !found {
		made, err := s.db.PrepareContext(ctx, query)
		if err != nil {
			return nil, err
		}
		known, _ = s.prepared.LoadOrStore(query, made)
	}
	prepared, _ := known.(*sql.Stmt)
	return prepared, nil
}

// add reports whether the caller must start serving the queue.
func (q *writeQueue) add(w *pendingWrite) (unserved bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	unserved = !q.served
	q.waiting, q.served = append(q.waiting, w), true
	return unserved
}

// withdraw reports whether the write was still waiting.
func (q *writeQueue) withdraw(w *pendingWrite) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	at := slices.Index(q.waiting, w)
	if at >= 0 {
		q.waiting = slices.Delete(q.waiting, at, at+1)
	}
	return at >= 0
}

// next takes the oldest writes. If there are none, the caller must stop serving the queue.
func (q *writeQueue) next() []*pendingWrite {
	q.mu.Lock()
	defer q.mu.Unlock()
	batch := slices.Clone(q.waiting[:min(len(q.waiting), maxSharing)])
	q.waiting, q.served = slices.Delete(q.waiting, 0, len(batch)), len(batch) > 0
	return batch
}

func (q *writeQueue) takeAll() []*pendingWrite {
	q.mu.Lock()
	defer q.mu.Unlock()
	all := q.waiting
	q.waiting = nil
	return all
}
