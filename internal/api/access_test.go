package api

// The walk over every route and WebSocket command, as each kind of caller.

import (
	"database/sql"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"molinete/internal/api/apierr"
	"molinete/internal/api/socket"

	"github.com/go-chi/chi/v5"
)

// audience is the callers that a route serves.
type audience uint8

const (
	aStranger audience = 1 << iota
	theOwner           // the student whose attempt, run and hint the routes name
	aClassmate
	anOutsider // a student of another class
	itsTeachers
	anotherTeacher

	itsStudents = theOwner | aClassmate
	students    = itsStudents | anOutsider
	teachers    = itsTeachers | anotherTeacher
	anyone      = aStranger | students | teachers
)

// power is what a command needs.
type power uint8

const (
	looking    power = iota // nothing, since it changes nothing
	beingThere              // a place in a live session
	ownThread               // control, or the thread that it names
	inControl
	hosting
)

type caller struct {
	name    string
	is      audience
	cookie  func() string
	mayRead func(secret string) bool
}

func (w *world) callers() []caller {
	none := func(string) bool { return false }
	return []caller{
		{"a stranger", aStranger, asStranger, none},
		{"a student of another class", anOutsider, func() string { return w.asStudent(w.outsider) }, none},
		{"another teacher", anotherTeacher, func() string { return w.asTeacher(w.otherTeacher) }, none},
		{"a classmate", aClassmate, func() string { return w.asStudent(w.peer) }, func(s string) bool { return s == "secret" }},
		{"the student", theOwner, func() string { return w.asStudent(w.owner) }, func(s string) bool { return s != "secret draft" && s != w.class.LinkKey }},
		{"the teacher", itsTeachers, func() string { return w.asTeacher(w.teacher) }, func(string) bool { return true }},
	}
}

func (w *world) checkLeaks(c caller, where, body string) {
	w.t.Helper()
	for _, secret := range []string{"secret", "secret personal", "secret draft", w.owner.Code, w.owner.ID, w.class.LinkKey} {
		if strings.Contains(body, secret) && !c.mayRead(secret) {
			w.t.Errorf("%s shows %q to %s", where, secret, c.name)
		}
	}
}

// contents is all that the database holds, but for who is signed in.
func (w *world) contents(db *sql.DB) string {
	var all strings.Builder
	for table := range strings.FieldsSeq("teachers invitations classes class_teachers students assignments attempts runs hints live_sessions ticks working_copies work_history") {
		rows := ok(db.QueryContext(w.t.Context(), "SELECT * FROM "+table))
		for rows.Next() {
			cells := make([]any, len(ok(rows.Columns())))
			for i := range cells {
				cells[i] = new(sql.NullString)
			}
			all.WriteString(encoded(ok(cells, rows.Scan(cells...))))
		}
		_ = ok(rows.Close(), rows.Err()) //nolint:sqlclosecheck // in a loop
	}
	return all.String()
}

var routeParameter = regexp.MustCompile(`\{\w+\}`)

func TestEveryRouteServesOnlyThoseItShould(t *testing.T) {
	w := newWorld(t)
	db := ok(sql.Open("sqlite", w.path))
	defer db.Close()
	ids := map[string]string{
		"{class}": w.class.ID, "{student}": w.owner.ID, "{assignment}": w.fix, "{attempt}": w.attempt, "{run}": w.run,
		"{live}": w.room, "{scenario}": "garden", "{key}": w.class.Code,
		"{lesson}": "monitors", "{part}": "monitor-hoare", "{lock}": "no-lock",
	}
	_ = chi.Walk(w.router().(chi.Routes), func(method, pattern string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		allowed, ruled := routeRules[method+" "+pattern]
		if !ruled {
			t.Errorf("add a line to access_rules_test.go that says who may use %q", method+" "+pattern)
			return nil
		}
		line := method + " " + routeParameter.ReplaceAllStringFunc(pattern, func(name string) string { return ids[name] })
		for _, c := range w.callers() {
			if c.is&allowed != 0 {
				w.checkServed(c, line, allowed)
				continue
			}
			before := w.contents(db)
			for _, body := range []string{"action=delete", "action=remove", `{"up": true, "text": "x", "source": "int main() {}"}`} {
				answer := ask(w, line, body, c.cookie(), "Content-Type: application/x-www-form-urlencoded")
				if w.checkLeaks(c, line, answer.Body.String()); answer.Code != http.StatusUnauthorized && answer.Code != http.StatusNotFound {
					t.Errorf("%s gives %d to %s", line, answer.Code, c.name)
				}
			}
			if w.contents(db) != before {
				t.Errorf("%s lets %s change the database", line, c.name)
			}
		}
		if method != http.MethodGet {
			expectFailure(t, ask(w, line, "", w.asTeacher(w.teacher), "Origin: http://elsewhere.test"), http.StatusForbidden, apierr.Forbidden, "")
		}
		return nil
	})
}

func (w *world) checkServed(c caller, line string, allowed audience) {
	answer := ask(w, line, "", c.cookie(), "Accept: text/html")
	body, refused := answer.Body.String(), slices.Contains([]int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound}, answer.Code)
	// Sending a class needs a destination, which an empty request lacks.
	if answer.Code >= http.StatusInternalServerError || refused && allowed != anyone && !strings.HasSuffix(line, "/send") {
		w.t.Errorf("%s gives %d to %s", line, answer.Code, c.name)
	}
	if w.checkLeaks(c, line, body); strings.HasPrefix(answer.Header().Get("Content-Type"), "text/html") && strings.Contains(body, "<img src=x") {
		w.t.Errorf("%s has a user's text as markup", line)
	}
	if c.is != aStranger && !strings.Contains(line, "/static/") && !strings.Contains(answer.Header().Get("Cache-Control"), "no-store") {
		w.t.Errorf("%s may be cached for %s", line, c.name)
	}
}

func TestADraftIsNoStudents(t *testing.T) {
	w := newWorld(t)
	for _, line := range []string{"GET /class/assignments/%s", "POST /api/v1/class/assignments/%s/attempts", "GET /ws?assignment=%s"} {
		expectFailure(t, ask(w, fmt.Sprintf(line, w.draft), encoded(labDocument(soundLock, "")), w.asStudent(w.owner)), http.StatusNotFound, apierr.NotFound, "")
	}
}

func TestEverySocketServesOnlyThoseItShould(t *testing.T) {
	w := newWorld(t)
	for query, allowed := range map[string]audience{
		"": anyone, "private": anyone, "live=" + w.room: anyone, "assignment=" + w.fix: itsStudents,
		"trial=" + w.draft: itsTeachers, "watch=" + w.owner.ID: itsTeachers, "watch=": 0, "trial=": 0,
	} {
		for _, c := range w.callers() {
			if user, status := w.dial(query, c.cookie()); (user != nil) != (c.is&allowed != 0) {
				t.Errorf("?%s gives %d to %s", query, status, c.name)
			}
		}
		if user, _ := w.dial(query, w.asTeacher(w.teacher), "Origin: http://elsewhere.test"); user != nil {
			t.Errorf("?%s lets another site in", query)
		}
	}
}

func TestEveryCommandNeedsItsPower(t *testing.T) {
	w := newWorld(t)
	student := w.tab("", w.asStudent(w.owner))
	student.do("open", `, "document": `+encoded(labDocument(weakLock, "secret personal")))
	host := w.tab("live="+w.room, w.asTeacher(w.teacher))
	holder := w.tab("live="+w.room, asStranger())
	holder.await(`"type":"live"`)
	host.do("live-deal", "")
	watcher := w.tab("watch="+w.owner.ID, w.asTeacher(w.teacher))
	fields := `, "thread": 2, "name": "x", "student": "` + w.owner.ID + `", "document": {"source": "int main() {}"}`
	for name := range socket.CommandNames() {
		needs, ruled := commandRules[name]
		if !ruled {
			t.Errorf("add a line to access_rules_test.go that says what the command %q needs", name)
			continue
		}
		if watcher.refuses(name, fields) != (needs != looking) {
			t.Errorf("%s is wrongly allowed or refused to a teacher who watches", name)
		}
		if holder.refuses(name, strings.Replace(fields, "2", "1", 1)) != (needs > ownThread) {
			t.Errorf("%s is wrongly allowed or refused to the holder of its thread", name)
		}
		if needs == ownThread && name != "next" && !holder.refuses(name, fields) {
			t.Errorf("%s moves another's thread", name)
		}
		for _, c := range w.callers()[:4] {
			if follower := w.tab("live="+w.room, c.cookie()); follower.refuses(name, fields) != (needs > beingThere) {
				t.Errorf("%s is wrongly allowed or refused to %s who follows", name, c.name)
			}
			alone := w.tab("", c.cookie())
			_ = alone.conn.WriteMessage(1, []byte(`{"id": 7, "type": "`+name+`"`+fields+`}`))
			for message := ""; !strings.Contains(message, `"id":7`); {
				message = alone.await()
				w.checkLeaks(c, name, message)
			}
		}
	}
}
