package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, path string) *Store {
	t.Helper()
	s, err := Open(t.Context(), path)
	must(t, err)
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func exec(t *testing.T, s *Store, statement string) {
	t.Helper()
	_, err := s.db.ExecContext(t.Context(), statement)
	must(t, err)
}

func TestSharesSavedAtOnceOutliveTheProcess(t *testing.T) {
	path := filepath.Join(t.TempDir(), "año 100% ?#.db")
	first := open(t, path)
	ids := make([]string, 20)
	var saves sync.WaitGroup
	for i := range ids {
		saves.Go(func() {
			var err error
			if ids[i], err = first.SaveShare(t.Context(), []byte{0, 0xff, '\'', byte(i)}); err != nil {
				t.Error(err)
			}
		})
	}
	saves.Wait()
	must(t, first.Close())
	_, err := os.Stat(path)
	must(t, err)

	second := open(t, path)
	for i, id := range ids {
		if got, err := second.Share(t.Context(), id); !bytes.Equal(got, []byte{0, 0xff, '\'', byte(i)}) {
			t.Errorf("share %d came back as %v, %v", i, got, err)
		}
	}
	if _, err := second.Share(t.Context(), "' OR ''='"); !errors.Is(err, ErrNotFound) {
		t.Errorf("an unknown id gave %v", err)
	}
}

func TestEveryConnectionIsDurable(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "a.db"))
	for range 3 {
		conn, err := s.db.Conn(t.Context())
		must(t, err)
		defer conn.Close()
		var got string
		must(t, conn.QueryRowContext(t.Context(),
			`SELECT journal_mode || synchronous FROM pragma_journal_mode, pragma_synchronous`).Scan(&got))
		if got != "wal2" {
			t.Errorf("the journal mode and the synchronous level are %s", got)
		}
	}
}

func TestForeignFilesAreRefusedUntouched(t *testing.T) {
	newer, notes := filepath.Join(t.TempDir(), "newer.db"), filepath.Join(t.TempDir(), "notes.txt")
	s := open(t, newer)
	exec(t, s, `INSERT INTO goose_db_version (version_id, is_applied) VALUES (99999, 1)`)
	must(t, s.Close())
	must(t, os.WriteFile(notes, bytes.Repeat([]byte("lab notes\n"), 100), 0o600))

	foreign := filepath.Join(t.TempDir(), "marks.db")
	other, err := connect(foreign, "")
	must(t, err)
	_, err = other.ExecContext(t.Context(), `CREATE TABLE marks (mark INTEGER)`)
	must(t, errors.Join(err, other.Close()))

	for path, want := range map[string]error{newer: ErrNewerVersion, notes: ErrNotADatabase, foreign: ErrNotADatabase} {
		before, err := os.ReadFile(path)
		must(t, err)
		if _, err := Open(t.Context(), path); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
			t.Errorf("%s was changed", path)
		}
	}
}

func TestAFullDiskIsNamed(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "a.db"))
	s.db.SetMaxOpenConns(1)
	exec(t, s, `PRAGMA max_page_count = 1`)
	if _, err := s.SaveShare(t.Context(), make([]byte, 1<<20)); !errors.Is(err, ErrDiskFull) {
		t.Errorf("got %v", err)
	}
}

func TestALockedDatabaseIsNamedAndRecovers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.db")
	s, other := open(t, path), open(t, path)
	s.db.SetMaxOpenConns(1)
	exec(t, s, `PRAGMA busy_timeout = 0`)
	lock, err := other.db.BeginTx(t.Context(), nil)
	must(t, err)
	if _, err := s.SaveShare(t.Context(), []byte("{}")); !errors.Is(err, ErrLocked) {
		t.Errorf("got %v", err)
	}
	must(t, lock.Rollback())
	_, err = s.SaveShare(t.Context(), []byte("{}"))
	must(t, err)
}

func TestOnlyItsOwnerReadsADatabaseOrABackup(t *testing.T) {
	path, backup := filepath.Join(t.TempDir(), "a.db"), filepath.Join(t.TempDir(), "a new folder", "b.db")
	_, err := open(t, path).SaveShare(t.Context(), []byte("{}"))
	must(t, errors.Join(err, Backup(t.Context(), path, backup)))
	for _, name := range []string{path, path + "-wal", backup} {
		info, err := os.Stat(name)
		if must(t, err); info.Mode().Perm() != 0o600 && runtime.GOOS != "windows" {
			t.Errorf("%s has the mode %v", name, info.Mode())
		}
	}
}

func TestADatabaseIsClaimedOnceUnderAnyName(t *testing.T) {
	path, alias := filepath.Join(t.TempDir(), "a.db"), filepath.Join(t.TempDir(), "alias.db")
	first, err := Claim(t.Context(), path, DefaultSize)
	must(t, err)
	if os.Symlink(path, alias) != nil { // as on Windows, for most users
		alias = path
	}
	if _, err := Claim(t.Context(), alias, DefaultSize); !errors.Is(err, ErrInUse) {
		t.Errorf("a second claim gave %v", err)
	}
	must(t, first.Close())
	second, err := Claim(t.Context(), alias, DefaultSize)
	must(t, err)
	must(t, second.Close())
}

func TestACrashInACheckpointIsNoDamage(t *testing.T) {
	path, crashed := filepath.Join(t.TempDir(), "a.db"), filepath.Join(t.TempDir(), "a.db")
	s := open(t, path)
	must(t, s.Scrub(t.Context()))
	before, err := os.ReadFile(path)
	must(t, err)
	id, err := s.SaveShare(t.Context(), bytes.Repeat([]byte("x"), 100_000))
	must(t, err)
	log, logErr := os.ReadFile(path + "-wal")
	must(t, errors.Join(logErr, s.Close()))
	after, err := os.ReadFile(path)
	must(t, errors.Join(err, os.WriteFile(crashed, after[:len(before)+5000], 0o600), os.WriteFile(crashed+"-wal", log, 0o600)))
	s, err = Claim(t.Context(), crashed, DefaultSize)
	must(t, err)
	defer s.Close()
	if share, err := s.Share(t.Context(), id); len(share) != 100_000 {
		t.Errorf("the share has %d bytes: %v", len(share), err)
	}
}
