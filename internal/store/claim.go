package store

// What a server makes sure of before it serves: that the database is its alone, is whole, and can be written.

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Claim is [OpenLimited] for a server. It fails with [ErrInUse] while another has the database, since each keeps part
// of a class in memory. Commands that open the database in any other way are not kept out.
func Claim(ctx context.Context, path string, limit int64) (s *Store, err error) {
	// This comes first because even reading a read-only database leaves files beside it that are read-only too.
	if err := checkWritable(append(filesOf(path), filepath.Dir(resolve(path)))...); err != nil {
		return nil, err
	}
	unlock, err := lock(path)
	if err != nil {
		return nil, err
	}
	if err = checkLength(path); err == nil {
		s, err = OpenLimited(ctx, path, limit)
	}
	if err != nil {
		return nil, errors.Join(err, unlock())
	}
	s.unlock = unlock
	if err := s.write(ctx, may(`DELETE FROM shares WHERE false`)); errors.Is(err, ErrReadOnly) {
		return nil, errors.Join(&ReadOnlyError{path}, s.Close())
	}
	s.scrubSoon() // in case the last server was killed before it had
	return s, nil
}

// lock takes the system's lock on a file beside the database, which lasts no longer than the process. It cannot be the
// database itself, which SQLite locks in its own way. The file stays, since removing it would race with the next server.
func lock(path string) (unlock func() error, _ error) {
	file := flock.New(resolve(path) + ".lock")
	locked, err := file.TryLock()
	if err == nil && !locked {
		err = ErrInUse
	}
	return file.Unlock, err
}

// resolve follows symbolic links, as SQLite does when it names the log.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// filesOf lists the database, its write-ahead log and that log's index.
func filesOf(path string) []string {
	path = resolve(path)
	return []string{path, path + "-wal", path + "-shm"}
}

// ReadOnlyError names the file or folder for which the database cannot be written. It is [ErrReadOnly].
type ReadOnlyError struct{ Path string }

func (e *ReadOnlyError) Error() string { return e.Path + " is read-only" }
func (*ReadOnlyError) Unwrap() error   { return ErrReadOnly }

// checkWritable passes over what does not exist. It opens nothing: on Unix, closing a file drops all of the process's
// locks on it, SQLite's too.
func checkWritable(paths ...string) error {
	const writeBits = 0o222
	for _, path := range paths {
		info, err := os.Stat(path)
		if err == nil && (!info.IsDir() && info.Mode()&writeBits == 0 || !mayWrite(path)) {
			return &ReadOnlyError{path}
		}
	}
	return nil
}
