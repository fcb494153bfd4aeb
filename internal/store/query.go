package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
)

// row is a pointer to a record that can say where its columns go.
type row[T any] interface {
	*T
	columns() []any
}

func one[T any, P row[T]](ctx context.Context, s *Store, query string, args ...any) (T, error) {
	var record T
	prepared, err := s.prepare(ctx, query) //nolint:sqlclosecheck // closes with the database
	if err == nil {
		err = prepared.QueryRowContext(ctx, args...).Scan(P(&record).columns()...)
	}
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

// digest is how a token is kept, so that a copy of the database signs nobody in.
func digest(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}

func orNull(id string) sql.NullString { return sql.NullString{String: id, Valid: id != ""} }
