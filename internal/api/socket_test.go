package api

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"molinete/internal/api/apierr"
	"molinete/internal/api/socket"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
)

type received struct {
	Type   string
	ID     int
	Result json.RawMessage
	Error  *apierr.Body
	View   struct {
		Step      int
		Narration struct{ Text []struct{ Text string } }
	}
}

// A socketUser talks to a server as the workbench does.
type socketUser struct {
	t     testing.TB
	conn  *websocket.Conn
	frame received // the latest
}

func socketAddress(t testing.TB) (*Server, string) {
	s := New(Options{Log: slog.New(slog.DiscardHandler)})
	listener := httptest.NewServer(s)
	t.Cleanup(func() { s.Close(); listener.Close() })
	return s, "ws" + strings.TrimPrefix(listener.URL, "http") + "/ws"
}

func connect(t testing.TB, address string) *socketUser {
	conn, response, err := websocket.DefaultDialer.Dial(address, nil)
	if err != nil {
		t.Fatal(err)
	}
	_ = response.Body.Close()
	t.Cleanup(func() { _ = conn.Close() })
	return &socketUser{t: t, conn: conn}
}

// ask sends a message, and reads up to its reply.
func (u *socketUser) ask(message string) received {
	u.t.Helper()
	_ = u.conn.SetReadDeadline(time.Now().Add(time.Minute))
	err := u.conn.WriteMessage(websocket.TextMessage, []byte(message))
	for err == nil {
		var next received
		if err = u.conn.ReadJSON(&next); next.Type == "reply" {
			return next
		}
		u.frame = next
	}
	u.t.Fatal(err)
	return received{}
}

func (u *socketUser) openScenario(name string, defines map[string]string) {
	scenario, _ := catalog.Find(name)
	doc := course.Document(scenario)
	doc.Defines = defines
	encoded, _ := json.Marshal(doc)
	if answer := u.ask(`{"type": "open", "id": 1, "document": ` + string(encoded) + `}`); answer.Error != nil {
		u.t.Fatal(answer.Error)
	}
}

func TestAReplyComesAfterTheFrameOfItsCommand(t *testing.T) {
	_, address := socketAddress(t)
	user := connect(t, address+"?lang=es")
	user.openScenario("garden", nil)
	for step := 4; step <= 5; step++ {
		if answer := user.ask(`{"type": "step", "thread": 1, "id": 9}`); answer.ID != 9 || user.frame.View.Step != step {
			t.Fatalf("reply %d came with step %d", answer.ID, user.frame.View.Step)
		}
	}
	if got := user.frame.View.Narration.Text[0].Text; got != "Molinete oeste leyó 0" {
		t.Errorf("the narration starts %q", got)
	}
	// "año" in Windows-1252, with CRLF.
	if got := string(user.ask(`{"type": "decode", "id": 2, "bytes": "YfFvDQo="}`).Result); got != `"año\n"` {
		t.Errorf("the file was read as %s", got)
	}
}

func TestABadCommandIsRefusedAndChangesNothing(t *testing.T) {
	_, address := socketAddress(t)
	user := connect(t, address)
	for name := range socket.CommandNames() {
		// With no program and no arguments, each command must answer rather than fail inside.
		if answer := user.ask(fmt.Sprintf(`{"type": %q, "id": 1}`, name)); answer.Error != nil && answer.Error.Code != apierr.BadRequest {
			t.Errorf("%s: %v", name, answer.Error)
		}
	}
	user.openScenario("garden", nil)
	for message, part := range map[string]string{
		`step`:                                         "JSON",
		`{"type": "jump"}`:                             `no command "jump"`,
		`{"type": "step", "thread": "A"}`:              "JSON",
		`{"type": "step", "thread": -1}`:               "no thread -1",
		`{"type": "step", "thread": 0}`:                "main cannot move",
		`{"type": "step", "thread": 1, "choice": 5}`:   "that choice",
		`{"type": "drain", "thread": 1, "entry": -3}`:  "no such store",
		`{"type": "controls", "speed": -1}`:            `"speed"`,
		`{"type": "open", "document": {"version": 9}}`: "format 9",
	} {
		if answer := user.ask(message); answer.Error == nil || !strings.Contains(answer.Error.Message, part) {
			t.Errorf("%s: got %v, want %q", message, answer.Error, part)
		}
	}
	if user.ask(`{"type": "step", "thread": 2, "id": 1}`); user.frame.View.Step != 4 {
		t.Errorf("the run is at step %d", user.frame.View.Step)
	}
}

func TestASocketIsRefusedToOtherSitesAndClosedWithTheServer(t *testing.T) {
	s, address := socketAddress(t)
	_, response, err := websocket.DefaultDialer.Dial(address, http.Header{"Origin": {"http://elsewhere.example"}})
	if err == nil || response.StatusCode != http.StatusForbidden {
		t.Fatalf("another site got %v", err)
	}
	_ = response.Body.Close()
	expectFailure(t, ask(s, "GET /ws", ""), 400, apierr.BadRequest, "WebSocket")

	user := connect(t, address)
	user.openScenario("garden", nil)
	s.Close()
	if _, _, err := user.conn.ReadMessage(); !websocket.IsCloseError(err, websocket.CloseGoingAway) {
		t.Errorf("at shutdown the socket gave %v", err)
	}
}

// BenchmarkClickToEvent times a step from its message to its frame, over a real socket on loopback. It waits between
// clicks as a person does, since frames are held to 30 a second, so read its own figures rather than ns/op.
func BenchmarkClickToEvent(b *testing.B) {
	for name, defines := range map[string]map[string]string{"garden": {"VISITORS": "100000"}, "philosophers-ordered": nil} {
		b.Run(name, func(b *testing.B) {
			_, address := socketAddress(b)
			user := connect(b, address)
			user.openScenario(name, defines)
			user.ask(`{"type": "controls", "scheduler": "auto", "id": 1}`)
			var times []time.Duration
			for b.Loop() {
				time.Sleep(40 * time.Millisecond)
				began := time.Now()
				if answer := user.ask(`{"type": "next", "id": 1}`); answer.Error != nil {
					b.Fatal(answer.Error)
				}
				times = append(times, time.Since(began))
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
			b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
		})
	}
}
