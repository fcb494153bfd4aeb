package faults

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// The kernel refuses to let the server's files grow, as it does when a disk or a quota is full.
func TestAFullDiskIsNamedAndTheServerCarriesOnOnceThereIsRoom(t *testing.T) {
	t.Parallel()
	s := openSchool(t)
	student := s.student("Student")
	succeed(t, s.share(student, 0))
	limit := func(bytes uint64) {
		succeed(t, unix.Prlimit(s.PID(), unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bytes, Max: unix.RLIM_INFINITY}, nil))
	}
	limit(uint64(must(os.Stat(s.Database+"-wal"))(t).Size()) + 10_000)
	expectRefusal(t, s.share(student, 500_000), 503, "disk is full")
	expectRefusal(t, s.submit(student, 500_000), 503, "disk is full")
	s.audit()
	limit(unix.RLIM_INFINITY)
	succeed(t, s.share(student, 500_000))
	s.Kill()
	s.Resume()
	s.audit()
}
