package api

import (
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/check"
	"molinete/internal/classroom"
	"molinete/internal/classroom/live"
	"molinete/internal/grade"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// markup is in every name and text of the world, and must never come back as it is in a page.
const markup = `<img src=x onerror=alert(1)></script></textarea>"'`

const labSource = `#include <pthread.h>
#include <molinete.h>
volatile int held; // NOTE
void *worker(void *arg) {
  // EDIT-BEGIN
  LOCK
  // EDIT-END
  cs_enter(0);
  cs_leave(0);
  held = 0;
  return 0;
}
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, worker, 0);
  pthread_create(&b, 0, worker, 0);
  pthread_join(a, 0);
  pthread_join(b, 0);
}`

const (
	weakLock  = "while (held); held = 1;"
	soundLock = "while (test_and_set(&held));"
)

func labDocument(lock, note string) saved.Document {
	return saved.Document{Source: strings.NewReplacer("LOCK", lock, "NOTE", note+" "+markup).Replace(labSource)}
}

// world is a server with two classes. All that is private to the first has "secret" in it; all that is private to
// its student Owner has "personal" too.
type world struct {
	*Server
	t                     testing.TB
	path, address         string
	teacher, otherTeacher string
	class                 store.Class
	owner, peer, outsider store.Student
	fix, breakIt, draft   string
	attempt, run, room    string
}

func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newWorld(t testing.TB) *world {
	w := &world{t: t, path: filepath.Join(t.TempDir(), "test.db")}
	w.start()
	ctx := t.Context()
	w.teacher = w.addTeacher("", "secret teacher")
	w.otherTeacher = w.addTeacher(w.teacher, "another teacher")
	w.class = ok(w.store.Class(ctx, ok(w.school.CreateClass(ctx, w.teacher, "secret class "+markup))))
	w.owner, w.peer = w.enrol(w.class, "secret personal "+markup), w.enrol(w.class, "secret peer")
	w.outsider = w.enrol(ok(w.store.Class(ctx, ok(w.school.CreateClass(ctx, w.otherTeacher, "other class")))), "outsider")
	w.fix, w.breakIt, w.draft = w.assign(grade.Fix, "secret", true), w.assign(grade.Break, "secret", true), w.assign(grade.Fix, "secret draft", false)
	w.attempt = w.submit(w.owner, w.fix, labDocument(weakLock+"// secret personal "+markup, ""))
	w.graded(w.attempt)
	w.school.KeepRun(ctx, w.owner.ID, "", labDocument(weakLock, "secret personal"), time.Now())
	w.run = ok(w.store.Runs(ctx, w.owner.ID))[0].ID
	_ = ok(0, w.school.SendHint(ctx, w.owner, "secret personal "+markup))
	w.room = ok(w.rooms.Create(ctx, live.Person{Secret: w.teacher}, labDocument(weakLock, "shared by its link")))
	return w
}

func (w *world) start() {
	db := ok(store.Open(w.t.Context(), w.path))
	s := New(Options{Store: db, Log: slog.New(slog.NewTextHandler(w.t.Output(), nil))})
	listener := httptest.NewServer(s)
	w.Server, w.address = s, "ws"+strings.TrimPrefix(listener.URL, "http")+"/ws"
	w.t.Cleanup(func() { s.Close(); listener.Close(); _ = db.Close() })
}

func (w *world) restart() {
	w.Close()
	w.start()
}

func (w *world) addTeacher(inviter, name string) string {
	teacher := store.Teacher{ID: store.NewID(), Login: strings.ReplaceAll(name, " ", "-"), Name: name + markup}
	return ok(teacher.ID, w.store.AddTeacher(w.t.Context(), ok(w.store.Invite(w.t.Context(), inviter, time.Hour)), teacher))
}

func (w *world) enrol(class store.Class, name string) store.Student {
	return ok(w.store.StudentByToken(w.t.Context(), ok(w.school.Enrol(w.t.Context(), class, classroom.Newcomer{Name: name}))))
}

func (w *world) assign(kind grade.Kind, words string, published bool) string {
	return ok(w.school.Assign(w.t.Context(), classroom.Assignment{
		Assignment: store.Assignment{ClassID: w.class.ID, Title: words + markup, Instructions: words + markup, Published: published},
		Task:       grade.Challenge{Kind: kind, Program: labDocument(weakLock, words), Properties: []check.Property{check.Exclusion}},
	}))
}

func (w *world) asTeacher(id string) string {
	return "Cookie: " + visit.TeacherCookie + "=" + ok(w.store.SignInTeacher(w.t.Context(), id, time.Hour))
}

func (w *world) asStudent(student store.Student) string {
	return "Cookie: " + visit.StudentCookie + "=" + ok(w.store.SignInStudent(w.t.Context(), student.ID, time.Hour))
}

func asStranger() string { return "Cookie: " + visit.BrowserCookie + "=" + store.NewID() }

func encoded(value any) string { return string(ok(json.Marshal(value))) }

func decoded[T any](answer *httptest.ResponseRecorder) (value T) {
	_ = ok(0, json.Unmarshal(answer.Body.Bytes(), &value))
	return value
}

func (w *world) submit(student store.Student, assignment string, work saved.Document) string {
	w.t.Helper()
	answer := ask(w, "POST /api/v1/class/assignments/"+assignment+"/attempts", encoded(work), w.asStudent(student))
	if answer.Code != http.StatusAccepted {
		w.t.Fatalf("submitting gave %d %s", answer.Code, answer.Body)
	}
	return decoded[struct{ ID string }](answer).ID
}

func (w *world) graded(id string) (attempt store.Attempt) {
	w.t.Helper()
	w.eventually("a grade", func() bool { attempt = ok(w.store.Attempt(w.t.Context(), id)); return attempt.Status != "" })
	return attempt
}

func (w *world) eventually(what string, done func() bool) {
	w.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// post sends a form, given as names and values.
func (w *world) post(route, cookie string, fields ...string) *httptest.ResponseRecorder {
	form := url.Values{}
	for i := 0; i < len(fields); i += 2 {
		form.Add(fields[i], fields[i+1])
	}
	return ask(w, "POST "+route, form.Encode(), cookie, "Content-Type: application/x-www-form-urlencoded")
}

// dial gives no user, and the status, if the socket is refused.
func (w *world) dial(query string, headers ...string) (*socketUser, int) {
	header := http.Header{}
	for _, line := range headers {
		name, value, _ := strings.Cut(line, ": ")
		header.Set(name, value)
	}
	conn, response, err := websocket.DefaultDialer.Dial(w.address+"?"+query, header)
	if response == nil {
		w.t.Fatal(err)
	}
	if _ = response.Body.Close(); err != nil {
		return nil, response.StatusCode
	}
	w.t.Cleanup(func() { _ = conn.Close() })
	return &socketUser{t: w.t, conn: conn}, response.StatusCode
}

func (w *world) tab(query, cookie string) *socketUser {
	w.t.Helper()
	user, status := w.dial(query, cookie)
	if user == nil {
		w.t.Fatalf("the socket ?%s was refused with %d", query, status)
	}
	return user
}

// await reads up to a message that has all the parts, and gives it.
func (u *socketUser) await(parts ...string) string {
	u.t.Helper()
	_ = u.conn.SetReadDeadline(time.Now().Add(2 * time.Minute))
	for {
		_, message, err := u.conn.ReadMessage()
		if err != nil {
			u.t.Fatalf("waiting for %q: %v", parts, err)
		}
		missing := false
		for _, part := range parts {
			missing = missing || !strings.Contains(string(message), part)
		}
		if !missing {
			return string(message)
		}
	}
}

// do sends a command that must succeed.
func (u *socketUser) do(name, fields string) json.RawMessage {
	u.t.Helper()
	answer := u.ask(`{"id": 1, "type": "` + name + `"` + fields + `}`)
	if answer.Error != nil {
		u.t.Fatalf("%s: %v", name, answer.Error)
	}
	return answer.Result
}

func (u *socketUser) refuses(name, fields string) bool {
	answer := u.ask(`{"id": 1, "type": "` + name + `"` + fields + `}`)
	return answer.Error != nil && answer.Error.Code == apierr.Forbidden
}
