package faults

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"testing"

	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

const counting = "int x; int main(void) { for (;;) x++; }"

func (s *school) goLive(host *lab.Browser) (id string, _ *lab.Socket) {
	id = must(host.Create(s.t.Context(), "/api/v1/live", saved.Document{Source: counting}))(s.t)
	return id, must(host.Connect(s.t.Context(), "live="+id))(s.t)
}

func awaitNotice(t *testing.T, socket *lab.Socket, part string) {
	t.Helper()
	for !bytes.Contains(socket.Frame, []byte(part)) {
		succeed(t, socket.NextFrame())
	}
}

func TestALiveSessionLosesNoStepToALockedDatabase(t *testing.T) {
	t.Parallel()
	s := openSchool(t)
	id, socket := s.goLive(s.class.Teacher)
	other := must(sql.Open("sqlite", s.Database+"?_txlock=immediate&_pragma=busy_timeout(60000)"))(t)
	defer other.Close()
	lock := must(other.Begin())(t)
	for range 20 {
		succeed(t, socket.Ask(lab.Command{"type": "next"}))
	}
	awaitNotice(t, socket, "not saved yet")
	rejoin := func() {
		t.Helper()
		socket.Close()
		socket = must(s.class.Teacher.Connect(t.Context(), "live="+id))(t)
		if succeed(t, socket.NextFrame()); stepOf(t, socket) != 20 {
			t.Fatalf("it is at step %d", stepOf(t, socket))
		}
	}
	rejoin()
	awaitNotice(t, socket, "not saved yet") // A newcomer is told too.
	socket.Close()                          // The room is empty when the lock goes.
	succeed(t, lock.Rollback())
	eventually(t, "the save", func() bool {
		var stored []byte
		var doc saved.Document
		succeed(t, other.QueryRow(`SELECT document FROM live_sessions`).Scan(&stored))
		return json.Unmarshal(stored, &doc) == nil && len(doc.Moves) == 20
	})
	s.Kill()
	s.Resume()
	rejoin()
}

func TestVisitorsLiveSessionsCannotGrowIntoThePartKeptForClasses(t *testing.T) {
	t.Parallel()
	s := openSchool(t, "-db-size", "2")
	large := func(bytes int) lab.Command {
		return lab.Command{"type": "open", "document": saved.Document{Source: s.source(bytes)}}
	}
	db := must(sql.Open("sqlite", s.Database+"?_pragma=busy_timeout(60000)"))(t)
	defer db.Close()
	awaitStored := func(bytes int) {
		eventually(t, "the save", func() (stored bool) {
			succeed(t, db.QueryRow(`SELECT sum(length(document)) > ? FROM live_sessions`, bytes).Scan(&stored))
			return stored
		})
	}
	_, first := s.goLive(s.visitor())
	_, second := s.goLive(s.visitor())
	succeed(t, first.Ask(large(900_000)))
	awaitStored(900_000)
	succeed(t, second.Ask(large(800_000)))
	awaitNotice(t, second, "kept for classes")
	for _, bytes := range []int{800_000, 1_040_000} { // into that part, and past the limit
		expectRefusal(t, s.share(s.visitor(), bytes), 503, "kept for classes")
	}
	_, teachers := s.goLive(s.class.Teacher)
	succeed(t, teachers.Ask(large(800_000)))
	awaitStored(1_700_000)
	succeed(t, s.submit(s.student("Student"), 10_000))
}
