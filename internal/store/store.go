// Package store keeps what must outlive the server, in one SQLite file. A write has reached the disk when it returns.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	_ "modernc.org/sqlite" // registers the driver
)

// The pragmas go in the data source name so that every connection of the pool has them.
const (
	waitForLocks = "_pragma=busy_timeout(5000)"
	readWrite    = waitForLocks + "&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)&_pragma=foreign_keys(1)" +
		"&_pragma=secure_delete(1)&_txlock=immediate"
	maxConnections = 8
)

// Store is an open database. It is safe for concurrent use.
type Store struct {
	db       *sql.DB
	path     string
	limit    int64
	writes   writeQueue
	prepared sync.Map // of *sql.Stmt, by query

	scrubs       chan struct{}
	scrubber     sync.WaitGroup
	stopScrubber context.CancelFunc
	unlock       func() error // nil unless it was claimed
}

// Open opens the database at path, creating it if need be, and brings its tables up to date.
// A database that a newer version has written is left as it is, with [ErrNewerVersion].
func Open(ctx context.Context, path string) (*Store, error) {
	return OpenLimited(ctx, path, DefaultSize)
}

// OpenLimited is [Open] for a database that may grow to so many bytes. Past that a write fails with [ErrDiskFull].
func OpenLimited(ctx context.Context, path string, limit int64) (*Store, error) {
	if err := refuseUnknown(ctx, path); err != nil {
		return nil, fmt.Errorf("%s: %w", path, classify(err))
	}
	// SQLite would let every user of the machine read students' personal codes. Its log takes the mode of this file.
	if file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o600); err == nil {
		_ = file.Close()
	}
	db, err := connect(path, readWrite)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer db.Close() // The limit does not bind an upgrade, so that has connections of its own.
	if err := migrate(ctx, db); err != nil {
		return nil, fmt.Errorf("%s: %w", path, classify(err))
	}
	limited, err := connect(path, fmt.Sprintf("%s&_pragma=max_page_count(%d)", readWrite, limit/pageBytes))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := limited.PingContext(ctx); err != nil {
		return nil, fmt.Errorf("%s: %w", path, errors.Join(classify(err), limited.Close()))
	}
	s := &Store{db: limited, path: path, limit: limit, scrubs: make(chan struct{}, 1)}
	ctx, s.stopScrubber = context.WithCancel(context.WithoutCancel(ctx))
	s.scrubber.Go(func() { s.serveScrubs(ctx) })
	return s, nil
}

func connect(path, options string) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// A Windows path needs a slash before its drive letter.
	name := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: options}
	db, err := sql.Open("sqlite", name.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(maxConnections)
	db.SetMaxIdleConns(maxConnections)
	return db, nil
}

// Ping reports whether the database can be read, and its files written.
func (s *Store) Ping(ctx context.Context) error {
	if err := checkWritable(filesOf(s.path)...); err != nil {
		return err
	}
	var tables int
	return classify(s.db.QueryRowContext(ctx, `SELECT count(*) FROM sqlite_schema`).Scan(&tables))
}

// Close waits for the queries under way and closes the database.
func (s *Store) Close() error {
	s.stopScrubber()
	s.scrubber.Wait()
	err := s.db.Close()
	if s.unlock != nil {
		err = errors.Join(err, s.unlock())
	}
	return err
}
