package store

import (
	"database/sql"
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// The failures that callers tell apart, with [errors.Is].
var (
	ErrNotFound     = errors.New("not in the database")
	ErrTaken        = errors.New("already in the database")
	ErrDiskFull     = errors.New("the disk is full")
	ErrLocked       = errors.New("another program has locked the database")
	ErrReadOnly     = errors.New("the database is read-only")
	ErrNewerVersion = errors.New("the database was written by a newer version of Molinete")
	ErrNotADatabase = errors.New("the file is not a database of Molinete")
)

// classify wraps a driver's error in the one of ours that it stands for, if any.
func classify(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err
	}
	switch failure.Code() {
	case sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE: // as when a quota is used up
		return fmt.Errorf("%w: %w", ErrDiskFull, err)
	case sqlite3.SQLITE_CONSTRAINT_UNIQUE:
		return ErrTaken
	case sqlite3.SQLITE_CONSTRAINT_FOREIGNKEY: // what the row belongs to has just been deleted
		return ErrNotFound
	}
	const primaryCode = 0xff
	switch failure.Code() & primaryCode {
	case sqlite3.SQLITE_FULL:
		return fmt.Errorf("%w: %w", ErrDiskFull, err)
	case sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED:
		return fmt.Errorf("%w: %w", ErrLocked, err)
	case sqlite3.SQLITE_READONLY:
		return fmt.Errorf("%w: %w", ErrReadOnly, err)
	case sqlite3.SQLITE_CORRUPT:
		return fmt.Errorf("%w: %w", ErrDamaged, err)
	case sqlite3.SQLITE_NOTADB:
		return fmt.Errorf("%w: %w", ErrNotADatabase, err)
	default:
		return err
	}
}
