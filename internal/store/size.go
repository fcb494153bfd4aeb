package store

import (
	"context"
	"database/sql"
	"errors"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// DefaultSize is the bytes to which a database may grow.
const DefaultSize = 8 << 30

// pageBytes is SQLite's default, which nothing here changes.
const pageBytes = 4096

// ErrNoRoomForVisitors refuses what anyone may store, to keep the last fifth of the database for classes.
var ErrNoRoomForVisitors = errors.New("the database is nearly at its limit")

const selectUsedBytes = `SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size`

// Size gives the bytes that are in use, and their limit.
func (s *Store) Size(ctx context.Context) (used, limit int64, err error) {
	err = s.db.QueryRowContext(ctx, selectUsedBytes).Scan(&used)
	return used, s.limit, classify(err)
}

type visitorKey struct{}

// AsVisitor marks the writes made with a context as those of someone who is in no class. One that would grow the
// database into its last fifth fails with [ErrNoRoomForVisitors].
func AsVisitor(ctx context.Context) context.Context {
	return context.WithValue(ctx, visitorKey{}, true)
}

// withinVisitorsShare measures inside the transaction, so that neither one large write nor many at once get past it.
func (s *Store) withinVisitorsShare(ctx context.Context, tx *sql.Tx, write func() error) error {
	var before, after int64
	if err := tx.QueryRowContext(ctx, selectUsedBytes).Scan(&before); err != nil {
		return err
	}
	err := write()
	if failure, ok := errors.AsType[*sqlite.Error](err); ok && failure.Code() == sqlite3.SQLITE_FULL {
		return ErrNoRoomForVisitors // It went through the last fifth, to the limit.
	} else if err != nil {
		return err
	}
	if err := tx.QueryRowContext(ctx, selectUsedBytes).Scan(&after); err != nil {
		return err
	}
	if after > before && after > s.visitorsShare() {
		return ErrNoRoomForVisitors
	}
	return nil
}

// RoomForVisitors fails with [ErrNoRoomForVisitors] once the database is four fifths full. It spares the work that
// would come before a write.
func (s *Store) RoomForVisitors(ctx context.Context) error {
	used, _, err := s.Size(ctx)
	if err == nil && used > s.visitorsShare() {
		return ErrNoRoomForVisitors
	}
	return err
}

func (s *Store) visitorsShare() int64 { return s.limit / 5 * 4 }
