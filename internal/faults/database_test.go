package faults

import (
	"bytes"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"molinete/internal/lab"
)

func (s *school) expectPrinted(want string, flags ...string) {
	s.t.Helper()
	if output := s.Command(flags...); !strings.Contains(output, want) {
		s.t.Fatalf("%v printed %q, without %q", flags, output, want)
	}
}

// filesHold reports whether a text is anywhere in the database or its log.
func (s *school) filesHold(text string) bool {
	database, _ := os.ReadFile(s.Database)
	log, _ := os.ReadFile(s.Database + "-wal")
	return bytes.Contains(database, []byte(text)) || bytes.Contains(log, []byte(text))
}

func (s *school) deleteClass(teacher *lab.Browser) {
	must(teacher.Submit(s.t.Context(), "/teacher/classes/"+s.class.ID+"/settings", "action", "delete"))(s.t)
}

func TestASecondServerIsRefusedAndOtherCommandsAreNot(t *testing.T) {
	t.Parallel()
	s := openSchool(t)
	s.expectPrinted("Another server is already using", "-addr", "127.0.0.1:0")
	s.expectPrinted("the copy was checked", "-backup", filepath.Join(t.TempDir(), "backup.db"))
	s.expectPrinted("is now", "-reset-password", lab.Login)
	succeed(t, s.share(s.visitor(), 0))
	s.Kill()
	s.Resume()
	s.audit()
}

func TestAReadOnlyDatabaseFailsTheHealthCheckAndTheStart(t *testing.T) {
	t.Parallel()
	s := openSchool(t)
	for _, file := range []string{s.Database + "-wal", s.Database} {
		succeed(t, os.Chmod(file, 0o400))
		_, err := s.visitor().Get(t.Context(), "/healthz")
		expectRefusal(t, err, 503, "read-only")
		s.Kill()
		s.expectPrinted(filepath.Base(file)+" is read-only", "-addr", "127.0.0.1:0")
		succeed(t, os.Chmod(file, 0o600))
		s.Resume()
		must(s.visitor().Get(t.Context(), "/healthz"))(t)
		succeed(t, s.share(s.visitor(), 0))
	}
}

func TestATruncatedDatabasePointsToRestore(t *testing.T) {
	t.Parallel()
	s, backup := openSchool(t), filepath.Join(t.TempDir(), "backup.db")
	succeed(t, s.share(s.visitor(), 300_000))
	s.expectPrinted("the copy was checked", "-backup", backup)
	s.Restart()
	s.expectPrinted("is now", "-reset-password", lab.Login) // which leaves a log that has none of the last pages
	s.Kill()
	whole, log := must(os.ReadFile(s.Database))(t), must(os.ReadFile(s.Database+"-wal"))(t)
	for _, log := range [][]byte{log, nil} {
		for _, length := range []int{len(whole) - 1000, len(whole) - 4096, len(whole) / 2, 4096, 50, 7, 0} {
			if length == 0 && log == nil {
				continue // which is a new database
			}
			succeed(t, errors.Join(os.WriteFile(s.Database, whole[:length], 0o600), os.WriteFile(s.Database+"-wal", log, 0o600)))
			s.expectPrinted("-restore BACKUP", "-addr", "127.0.0.1:0")
			if !bytes.Equal(must(os.ReadFile(s.Database))(t), whole[:length]) {
				t.Fatalf("cut to %d bytes, it was changed", length)
			}
		}
	}
	s.expectPrinted("was restored", "-restore", backup)
	s.Resume()
	s.audit()
}

func TestATeacherSignsInAndMakesRoomInAFullDatabase(t *testing.T) {
	t.Parallel()
	s := openSchool(t, "-db-size", "1")
	student := s.student("Student")
	for _, bytes := range []int{100_000, 10_000, 1000} {
		for s.submit(student, bytes) == nil && s.count < 90 {
		}
	}
	s.Stop()
	// Sign-ins take the last bytes, as a class's would.
	db := must(sql.Open("sqlite", s.Database+"?_pragma=max_page_count(256)"))(t)
	for err := error(nil); err == nil; {
		_, err = db.Exec(`INSERT INTO sign_ins SELECT hex(randomblob(32)), id, NULL, unixepoch() + 9999 FROM teachers`)
	}
	succeed(t, db.Close())
	s.Resume()
	expectRefusal(t, s.share(student, 20_000), 503, "at its limit")
	teacher := s.visitor()
	for range 10 {
		teacher = s.visitor()
		must(teacher.Submit(t.Context(), "/teacher", "login", lab.Login, "password", lab.Password))(t)
	}
	s.deleteClass(teacher)
	succeed(t, s.share(teacher, 20_000))
}

func TestAClassDeletedDuringABackupStallsNobodyAndLeavesNoName(t *testing.T) {
	t.Parallel()
	s := openSchool(t)
	s.student("Canary Name")
	reader := must(sql.Open("sqlite", s.Database))(t)
	defer reader.Close()
	backup := must(reader.Begin())(t)
	succeed(t, backup.QueryRow(`SELECT count(*) FROM students`).Scan(new(int)))
	// A writer with little patience fails if a checkpoint waits for the backup with the write lock held.
	writer := must(sql.Open("sqlite", s.Database+"?_txlock=immediate&_pragma=busy_timeout(3000)"))(t)
	defer writer.Close()
	deleted := make(chan struct{})
	go func() { defer close(deleted); s.deleteClass(s.class.Teacher) }()
	eventually(t, "the deletion", func() bool {
		succeed(t, must(writer.Begin())(t).Rollback())
		select {
		case <-deleted:
			return true
		default:
			return false
		}
	})
	succeed(t, s.share(s.visitor(), 0))
	succeed(t, errors.Join(backup.Rollback(), reader.Close(), writer.Close()))
	eventually(t, "the name to go", func() bool { return !s.filesHold("Canary") })
}

func TestATeacherIsDeletedOnceTheyHaveNoClassOfTheirOwn(t *testing.T) {
	t.Parallel()
	s := openSchool(t)
	s.expectPrinted("The logins are: teacher.", "-delete-teacher", "nobody")
	s.expectPrinted("only teacher of “Operating Systems”", "-delete-teacher", lab.Login)
	s.deleteClass(s.class.Teacher)
	s.expectPrinted("was deleted", "-delete-teacher", strings.ToUpper(lab.Login))
	if page := must(s.class.Teacher.Get(t.Context(), "/teacher"))(t); bytes.Contains(page.Body, []byte("/teacher/classes")) {
		t.Error("the teacher is still signed in")
	}
	if s.filesHold("argon2") {
		t.Error("the account is still in the files")
	}
	s.Restart()
	must(lab.OpenClass(t.Context(), s.URL, s.FirstTeacherRoute()))(t)
}
