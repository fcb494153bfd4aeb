package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// The failures of a backup or a restore, besides those of [Open].
var (
	ErrDamaged = errors.New("the database is damaged")
	ErrInUse   = errors.New("a server is using the database")
)

// Backup writes the database at path, as it stands at one moment, to a new file. A server may be using it meanwhile.
// The file appears whole or not at all, and never in place of another.
func Backup(ctx context.Context, path, to string) error {
	if _, err := os.Lstat(to); err == nil {
		return fmt.Errorf("%s: %w", to, fs.ErrExist)
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o700); err != nil {
		return err
	}
	copied, err := copyBeside(ctx, path, to)
	defer os.Remove(copied)
	if err != nil {
		return err
	}
	return os.Rename(copied, to)
}

// Restore puts a backup in place of the database at path, which no server may be using. It gives the name under
// which it has kept the database that was there, if there was one.
func Restore(ctx context.Context, path, from string) (kept string, err error) {
	if err := refuseUnknown(ctx, from); err != nil {
		return "", classify(err)
	}
	copied, err := copyBeside(ctx, from, path)
	defer os.Remove(copied)
	if err != nil {
		return "", err
	}
	unlock, err := lock(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = unlock() }()
	if _, err := os.Stat(path); err == nil && inUse(ctx, path) {
		return "", ErrInUse
	}
	// A log that was left behind would be played into the restored database, so it goes with the old one.
	name := path + ".replaced-" + time.Now().Format("20060102-150405.000")
	for _, suffix := range []string{"-wal", "-shm", ""} {
		switch err := os.Rename(path+suffix, name+suffix); {
		case err == nil && suffix == "":
			kept = name
		case err != nil && !errors.Is(err, fs.ErrNotExist):
			return "", err
		}
	}
	return kept, os.Rename(copied, path)
}

// copyBeside copies a database to a temporary file beside a path, checks the copy, and syncs it.
func copyBeside(ctx context.Context, from, beside string) (string, error) {
	if _, err := os.Stat(from); err != nil {
		return "", err
	}
	file, err := os.CreateTemp(filepath.Dir(beside), filepath.Base(beside)+".*.part")
	if err != nil {
		return "", err
	}
	defer file.Close()
	db, err := connect(from, "mode=ro&"+waitForLocks)
	if err != nil {
		return file.Name(), err
	}
	defer db.Close()
	if _, err := db.ExecContext(ctx, `VACUUM INTO ?`, file.Name()); err != nil {
		return file.Name(), classify(err)
	}
	return file.Name(), errors.Join(verify(ctx, file.Name()), file.Sync())
}

// verify checks that a file is a sound database of ours.
func verify(ctx context.Context, path string) error {
	db, err := connect(path, "mode=ro")
	if err != nil {
		return err
	}
	defer db.Close()
	var verdict string
	if err := db.QueryRowContext(ctx, `PRAGMA integrity_check(1)`).Scan(&verdict); err != nil || verdict != "ok" {
		return errors.Join(ErrDamaged, err)
	}
	if version, err := schemaVersion(ctx, db); err != nil || version == 0 {
		return errors.Join(ErrNotADatabase, err)
	}
	return nil
}

// inUse finds any other program, such as a server too old to take the lock. It relies on the shared lock that each
// connection to a database in WAL mode holds for as long as it is open.
func inUse(ctx context.Context, path string) bool {
	db, err := connect(path, "_pragma=locking_mode(EXCLUSIVE)")
	if err != nil {
		return false
	}
	defer db.Close()
	_, err = db.ExecContext(ctx, `BEGIN EXCLUSIVE; ROLLBACK`)
	return errors.Is(classify(err), ErrLocked)
}
