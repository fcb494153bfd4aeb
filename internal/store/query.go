package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"errors"
	"time"
)

// row is a pointer to a record that can say where its columns go.
type row[T any] interface {
	*T
	columns() []any
}

func one[T any, P row[T]](ctx context.Context, s *Store, query string, args ...any) (T, error) {
	var record T
	err := s.db.QueryRowContext(ctx, query, args...).Scan(P(&record).columns()...)
	return record, classify(err)
}

func all[T any, P row[T]](ctx context.Context, s *Store, query string, args ...any) ([]T, error) {
	rows, err := s.db.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, classify(err)
	}
	defer rows.Close()
	var records []T
	for rows.Next() {
		var record T
		if err := rows.Scan(P(&record).columns()...); err != nil {
			return nil, classify(err)
		}
		records = append(records, record)
	}
	return records, classify(rows.Err())
}

// statement is one write of a transaction.
type statement struct {
	query    string
	args     []any
	optional bool
}

// needs is a statement that fails with [ErrNotFound] if it changes no row.
func needs(query string, args ...any) statement { return statement{query, args, false} }

func may(query string, args ...any) statement { return statement{query, args, true} }

// write makes all of the statements or none. Writers queue here, in turn: left to SQLite they would poll for its
// lock, and in a burst some would time out.
func (s *Store) write(ctx context.Context, statements ...statement) error {
	asked := time.Now()
	select {
	case s.writer <- struct{}{}:
		defer func() { <-s.writer }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if s.foundLocked.After(asked) {
		return ErrLocked // Otherwise each writer in the queue would wait out the whole timeout in its turn.
	}
	tx, err := s.db.BeginTx(ctx, nil)
	if err = classify(err); errors.Is(err, ErrLocked) {
		s.foundLocked = time.Now()
	}
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	for _, st := range statements {
		result, err := tx.ExecContext(ctx, st.query, st.args...)
		if err != nil {
			return classify(err)
		}
		if changed, _ := result.RowsAffected(); changed == 0 && !st.optional {
			return ErrNotFound
		}
	}
	return classify(tx.Commit())
}

// erase is a write whose old contents should not linger in the log either.
func (s *Store) erase(ctx context.Context, statements ...statement) error {
	if err := s.write(ctx, statements...); err != nil {
		return err
	}
	_, _ = s.db.ExecContext(ctx, `PRAGMA wal_checkpoint(TRUNCATE)`) // If readers hold it up, a later checkpoint will do.
	return nil
}

// digest is how a token is kept, so that a copy of the database signs nobody in.
func digest(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}

func orNull(id string) sql.NullString { return sql.NullString{String: id, Valid: id != ""} }
