package api

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"molinete/internal/api/apierr"
	"molinete/internal/classroom/board"
	"molinete/internal/course/lesson"
	"molinete/internal/grade"
	"molinete/internal/i18n"
)

func TestEveryLessonPageRendersInEveryLanguage(t *testing.T) {
	s := serverAt(t, "/under")
	routes := []string{"/lessons", "/glossary", "/locks"}
	for _, l := range lesson.All() {
		for _, part := range l.Parts {
			routes = append(routes, part.Route())
		}
	}
	for _, route := range routes {
		for _, lang := range i18n.Languages {
			w := ask(s, "GET /under"+route+"?lang="+string(lang), "")
			_, body, _ := strings.Cut(w.Body.String(), "<body")
			if w.Code != http.StatusOK || strings.Contains(body, ">lesson.") || strings.Contains(body, ">locks.") || strings.Contains(body, "**") {
				t.Errorf("%s in %s gives %d, or shows a message's id or raw Markdown", route, lang, w.Code)
			}
		}
	}
	if to := ask(s, "GET /under/lessons/peterson", "").Header().Get("Location"); to != "/under/lessons/peterson/after-you" {
		t.Errorf("a lesson opens at %q", to)
	}
}

func TestBadAnswersAndLocksAreExplained(t *testing.T) {
	s := serverAt(t, "")
	expectFailure(t, ask(s, "POST /api/v1/lessons/peterson/none/answer", "{}"), http.StatusNotFound, apierr.NotFound, "")
	expectFailure(t, ask(s, "GET /api/v1/locks/garden", ""), http.StatusNotFound, apierr.NotFound, "")
	expectFailure(t, ask(s, "POST /api/v1/lessons/peterson/after-you/answer", `{"moves": ["?"]}`), http.StatusBadRequest, apierr.BadRequest, "1")
	expectFailure(t, ask(s, "POST /api/v1/locks", encoded(map[string]string{"source": strings.Repeat(" ", 2<<20)})), http.StatusRequestEntityTooLarge, apierr.TooLarge, "")
	if reply := decoded[lesson.Reply](ask(s, "POST /api/v1/lessons/compiler/atomic/answer", `{"source": "int main() {}"}`)); reply.Status != grade.Refused {
		t.Errorf("another program is judged %+v", reply)
	}
}

func TestAStudentsTicksAreTheirOwnAndGoWithThem(t *testing.T) {
	w := newWorld(t)
	const part = "monitors/monitor-hoare"
	ticks := func() []string { return ok(w.store.Ticks(t.Context(), w.owner.ID)) }
	ask(w, "POST /api/v1/lessons/"+part+"/answer", `{"choice": "violated"}`, w.asStudent(w.owner))
	shown := decoded[lesson.Reply](ask(w, "POST /api/v1/lessons/monitors/monitor-mesa/show", "", w.asStudent(w.owner)))
	if len(ticks()) > 0 {
		t.Errorf("a wrong answer or Show me earned %v", ticks())
	}
	for range 2 {
		ask(w, "POST /api/v1/lessons/"+part+"/answer", `{"choice": "holds"}`, w.asStudent(w.owner))
	}
	ask(w, "POST /api/v1/lessons/monitors/monitor-mesa/answer", encoded(shown.Run), w.asStudent(w.owner))
	if !strings.Contains(ask(w, "GET /", "", w.asStudent(w.owner)).Body.String(), `["`+part) || strings.Contains(ask(w, "GET /", "", w.asStudent(w.peer)).Body.String(), `["`+part) {
		t.Error("the home page does not give each student their own ticks")
	}
	tiles := decoded[board.Board](ask(w, "GET /api/v1/classes/"+w.class.ID+"/board", "", w.asTeacher(w.teacher))).Tiles
	if done := tiles[0].Lessons; done == nil || !slices.Equal(done.Done, []int{lesson.Find("monitors").Number}) || tiles[1].Lessons != nil {
		t.Errorf("the dashboard has %+v and %+v", done, tiles[1].Lessons)
	}
	if err := w.school.RemoveStudent(t.Context(), w.owner); err != nil || len(ticks()) > 0 {
		t.Errorf("a removed student left %v (%v)", ticks(), err)
	}
}

func TestEveryLessonCanBeSetInOneRequest(t *testing.T) {
	w := newWorld(t)
	for i, l := range lesson.All() {
		answer := w.post("/teacher/classes/"+w.class.ID+"/lessons/"+l.Name+"?lang="+string(i18n.Languages[i%3]), w.asTeacher(w.teacher))
		_, id, _ := strings.Cut(answer.Header().Get("Location"), "assignment=")
		if page := ask(w, "GET /class/assignments/"+id, "", w.asStudent(w.peer)); id == "" || page.Code != http.StatusOK {
			t.Errorf("%s: %d %s", l.Name, answer.Code, answer.Body)
		}
	}
}
