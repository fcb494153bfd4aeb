package store

import (
	"context"
	"errors"
)

// DefaultSize is the bytes to which a database may grow.
const DefaultSize = 8 << 30

// pageBytes is SQLite's default, which nothing here changes.
const pageBytes = 4096

// ErrNoRoomForVisitors refuses what anyone may store, to keep the last fifth of the database for classes.
var ErrNoRoomForVisitors = errors.New("the database is nearly at its limit")

// Size gives the bytes that are in use, and their limit.
func (s *Store) Size(ctx context.Context) (used, limit int64, err error) {
	const query = `SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size`
	err = s.db.QueryRowContext(ctx, query).Scan(&used)
	return used, s.limit, classify(err)
}

// RoomForVisitors fails with [ErrNoRoomForVisitors] once the database is four fifths full.
func (s *Store) RoomForVisitors(ctx context.Context) error {
	used, limit, err := s.Size(ctx)
	if err == nil && used > limit/5*4 {
		return ErrNoRoomForVisitors
	}
	return err
}
