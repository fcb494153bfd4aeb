package faults

import (
	"database/sql"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
)

func TestVisitorsCannotFillTheDatabaseAndAFullOneSaysSo(t *testing.T) {
	t.Parallel()
	s := openSchool(t, "-db-size", "1")
	student := s.student("Student")
	fill := func(write func() error) (err error) {
		for tries := 0; err == nil && tries < 200; tries++ {
			err = write()
		}
		return err
	}
	expectRefusal(t, fill(func() error { return s.share(s.visitor(), 50_000) }), 503, "kept for classes")
	succeed(t, s.submit(student, 0))
	s.audit()
	expectRefusal(t, fill(func() error { return s.share(student, 20_000) }), 503, "at its limit")
	s.Restart()
	s.audit()
}

func TestALockedDatabaseRefusesEveryWriterAndRecovers(t *testing.T) {
	t.Parallel()
	s := openSchool(t)
	student, other := s.student("Student"), must(sql.Open("sqlite", s.Database+"?_txlock=immediate&_pragma=busy_timeout(60000)"))(t)
	defer other.Close()
	succeed(t, s.share(student, 0))
	lock := must(other.Begin())(t)
	failures := make(chan error)
	for range 10 {
		go func() { failures <- s.share(student, 0) }()
		go func() { failures <- s.submit(student, 0) }()
	}
	s.audit() // Reading goes on.
	for range 20 {
		expectRefusal(t, <-failures, 503, "database is busy")
	}
	succeed(t, lock.Rollback())
	succeed(t, s.submit(student, 0))
	s.audit()
}

func TestABackupMadeWhileServingIsRestored(t *testing.T) {
	t.Parallel()
	s, backup := openSchool(t), filepath.Join(t.TempDir(), "it's a backup?.db")
	expect := s.expectPrinted
	student := s.student("Student")
	for range 5 {
		succeed(t, s.share(student, 10_000))
		succeed(t, s.submit(student, 0))
	}
	var busy sync.WaitGroup
	var done atomic.Bool
	later := &school{Server: s.Server, t: t, shares: map[string]string{}}
	busy.Go(func() {
		for tries := 0; !done.Load() && tries < 2000; tries++ {
			if err := later.share(s.visitor(), 0); err != nil {
				t.Error("a save during the backup:", err)
			}
		}
	})
	expect("the copy was checked", "-backup", backup)
	done.Store(true)
	busy.Wait()
	expect("already exists", "-backup", backup)
	expect("Stop it first", "-restore", backup)
	clear(later.shares)
	succeed(t, later.share(s.visitor(), 0))

	s.Kill() // It leaves a log, which must not reach the restored database.
	whole := must(os.ReadFile(backup))(t)
	for _, content := range [][]byte{whole[:len(whole)/2], []byte("not a database, but some notes"), nil} {
		succeed(t, os.WriteFile(backup+".bad", content, 0o600))
		expect("nothing was changed", "-restore", backup+".bad")
	}
	expect("The database that was there is now", "-restore", backup)
	s.Resume()
	s.audit()
	for id := range later.shares {
		_, err := s.visitor().Get(t.Context(), "/api/v1/sessions/"+id)
		expectRefusal(t, err, 404, "not_found")
	}

	s.Stop()
	succeed(t, os.WriteFile(s.Database, []byte("what a failing disk left of the database"), 0o600))
	expect("was restored", "-restore", backup)
	s.Resume()
	s.audit()
}
