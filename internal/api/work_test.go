package api

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/classroom"
	"molinete/internal/classroom/work"
	"molinete/internal/grade"
	"molinete/internal/store"
)

const saveRoute = "POST /api/v1/class/work"

func saveOf(key, lock string) work.Save {
	return work.Save{Key: key, Writer: "tab", Seq: 1, Document: labDocument(lock, "")}
}

// awaitPage waits for a student's page to have a text.
func (w *world) awaitPage(route string, student store.Student, text string) string {
	w.t.Helper()
	cookie, page := w.asStudent(student), ""
	w.eventually(route+" to have "+text, func() bool {
		page = ask(w, "GET "+route, "", cookie).Body.String()
		return strings.Contains(page, text)
	})
	return page
}

// oldTab connects as a page of release 1 does, and types.
func (w *world) oldTab(query string, opensWith, types string) *socketUser {
	tab := w.tab(query, w.asStudent(w.peer))
	tab.do("open", `, "document": `+encoded(labDocument(opensWith, "secret")))
	if types != "" {
		tab.do("analyse", `, "document": `+encoded(labDocument(types, "secret")))
	}
	return tab
}

func (w *world) historyOf(student store.Student, key string) (texts string) {
	cookie, route := w.asStudent(student), "GET /api/v1/class/work/history?key="+key
	for _, entry := range decoded[struct{ History []store.HistoryEntry }](ask(w, route, "", cookie)).History {
		texts += ask(w, route+"&id="+entry.ID, "", cookie).Body.String()
	}
	return texts
}

func TestATabOfRelease1NeverPutsBackAnOlderText(t *testing.T) {
	w := newWorld(t)
	query, route := "assignment="+w.fix, "/class/assignments/"+w.fix
	w.oldTab(query, weakLock, "written on the first PC")
	w.awaitPage(route, w.peer, "written on the first PC")
	w.oldTab(query, "written on the first PC", "the second goes further")
	w.awaitPage(route, w.peer, "the second goes further")
	w.oldTab(query, "written on the first PC", "") // which has connected again
	w.restart()
	if page := w.awaitPage(route, w.peer, "the second goes further"); strings.Contains(page, "written on the first PC") {
		t.Error("the page has the older text")
	}
	if !strings.Contains(w.historyOf(w.peer, route[1:]), "written on the first PC") {
		t.Error("the older text is not in the history")
	}
}

func TestASecondTabHidesNeitherTheTextNorTheRunOfAnAssignment(t *testing.T) {
	w := newWorld(t)
	w.oldTab("assignment="+w.fix, weakLock, "half an idea (")
	w.oldTab("assignment="+w.breakIt, weakLock, "").do("step", `, "thread": 2`)
	w.tab("", w.asStudent(w.peer)).openScenario("garden", nil)
	w.awaitPage("/class/assignments/"+w.fix, w.peer, "half an idea")
	w.awaitPage("/class/assignments/"+w.breakIt, w.peer, `"2s`)
}

func TestAHundredRunsEvictNoDraft(t *testing.T) {
	w := newWorld(t)
	expectPage(t, ask(w, saveRoute, encoded(saveOf(work.AssignmentKey(w.fix), "half an idea (")), w.asStudent(w.peer)), http.StatusOK, `"version":1`)
	for i := range work.KeptRuns + 1 {
		w.school.KeepRun(t.Context(), w.peer.ID, "", labDocument(weakLock, fmt.Sprint(i)), time.Now())
	}
	w.restart()
	w.awaitPage("/class/assignments/"+w.fix, w.peer, "half an idea")
}

func TestWorkIsItsOwnersAlone(t *testing.T) {
	w := newWorld(t)
	owner, peer := w.asStudent(w.owner), w.asStudent(w.peer)
	kept := saveOf("own/a", "secret personal")
	ask(w, saveRoute, encoded(kept), owner)
	kept.Keep = "reset"
	ask(w, saveRoute, encoded(kept), owner)
	id := decoded[struct{ History []store.HistoryEntry }](ask(w, "GET /api/v1/class/work/history?key=own/a", "", owner)).History[0].ID
	for _, line := range []string{
		"GET /play", "GET /play?program=a", "GET /api/v1/class/work", "GET /api/v1/class/work/copy?key=own/a",
		"GET /api/v1/class/work/history?key=own/a&id=" + id, "POST /api/v1/class/work/delete?key=own/a",
	} {
		if body := ask(w, line, "", peer).Body.String(); strings.Contains(body, "secret personal") || line == "GET /api/v1/class/work" && strings.Contains(body, "own/a") {
			t.Errorf("%s shows a classmate's work", line)
		}
	}
	w.awaitPage("/play", w.owner, "secret personal")
	if strings.Contains(ask(w, "GET /play?embed", "", owner).Body.String(), "secret personal") {
		t.Error("a page that any site may frame has the student's work")
	}
	// The owner's tab is still open when the classmate signs in at the same computer.
	expectFailure(t, ask(w, saveRoute, `{"student": "`+w.owner.ID+`", "key": "own/a"}`, peer), http.StatusUnauthorized, apierr.Unauthorized, "Someone else")
	expectFailure(t, ask(w, saveRoute, `{"key": "../x"}`, peer), http.StatusBadRequest, apierr.BadRequest, "“key”")
}

func TestWorkOutlastsItsAssignmentAndNotItsStudent(t *testing.T) {
	w := newWorld(t)
	key, teacher := work.AssignmentKey(w.fix), w.asTeacher(w.teacher)
	ask(w, saveRoute, encoded(saveOf(key, "half an idea (")), w.asStudent(w.peer))
	w.post("/teacher/assignments/"+w.fix+"/state", teacher, "action", "delete")
	w.awaitPage("/api/v1/class/work/copy?key="+key, w.peer, "half an idea")
	w.post("/teacher/students/"+w.peer.ID, teacher, "action", "remove")
	if programs := ok(w.store.Programs(t.Context(), w.peer.ID)); len(programs) != 0 {
		t.Errorf("a student who was removed still has %v", programs)
	}
}

func TestTheTabOfAMergedStudentMaySaveAndNothingElse(t *testing.T) {
	w := newWorld(t)
	first := w.asStudent(w.peer)
	second := ok(w.store.StudentByToken(t.Context(), ok(w.school.Enrol(t.Context(), w.class, classroom.Newcomer{Name: w.peer.Name, Namesake: true}))))
	w.post("/teacher/students/"+second.ID, w.asTeacher(w.teacher), "action", "merge")
	expectPage(t, ask(w, saveRoute, `{"student": "`+w.peer.ID+`", "key": "own/a", "document": {"source": "last words"}}`, first), http.StatusOK, "version")
	w.awaitPage("/play", second, "last words")
	expectFailure(t, ask(w, "GET /api/v1/class/work", "", first), http.StatusUnauthorized, apierr.Unauthorized, "Join")
}

func TestNobodyIsGradedOnATextThatTheyHaveNotSeen(t *testing.T) {
	w := newWorld(t)
	id := w.assign(grade.Fix, "with a mistake", true)
	shown := ok(w.school.Assignment(t.Context(), id)).TaskDigest()
	tab := w.tab("saves&assignment="+id, w.asStudent(w.peer))
	tab.await(shown)
	w.post("/teacher/assignments/"+id, w.asTeacher(w.teacher), "title", "T", "kind", "fix", "property", "exclusion", "source", labDocument(weakLock, "corrected").Source)
	tab.await(ok(w.school.Assignment(t.Context(), id)).TaskDigest())
	answer := ask(w, "POST /api/v1/class/assignments/"+id+"/attempts?task="+shown, encoded(labDocument(soundLock, "")), w.asStudent(w.peer))
	expectFailure(t, answer, http.StatusBadRequest, apierr.BadRequest, "has corrected")
}

func TestAFirstAttemptNeverDropsATeachersChangesInSilence(t *testing.T) {
	w := newWorld(t)
	route, teacher := "/teacher/assignments/"+w.fix, w.asTeacher(w.teacher)
	form := func(action, note string) []string {
		return []string{"action", action, "title", "New title", "kind", "fix", "property", "exclusion", "model", "sc", "wake", "any", "source", labDocument(weakLock, note).Source}
	}
	answer := w.post(route, teacher, form("save", "my correction")...)
	for _, part := range []string{"Nothing was saved", "my correction", `value="copy"`} {
		expectPage(t, answer, http.StatusBadRequest, part)
	}
	expectPage(t, w.post(route, teacher, form("save", "secret")...), http.StatusSeeOther, "") // which changes no rule
	expectPage(t, w.post(route, teacher, form("copy", "my correction")...), http.StatusSeeOther, "")
	all := ok(w.school.Ledger(w.class.ID)).Assignments
	if added := all[len(all)-1]; added.Published || !strings.Contains(added.Task.Program.Source, "my correction") || strings.Contains(all[0].Task.Program.Source, "my correction") {
		t.Errorf("the class has %+v", all)
	}

	// The attempt comes while the teacher's program is being vetted.
	late := ok(w.school.Assignment(t.Context(), w.fix))
	late.Attempted, late.Task.Program = false, labDocument(weakLock, "too late")
	if _, err := w.school.Assign(t.Context(), late); !errors.Is(err, classroom.ErrFrozen) {
		t.Errorf("it gave %v", err)
	}
}

// BenchmarkSave is one second of one student's typing, among 200 who save at once. Its processor time is the figure to read.
func BenchmarkSave(b *testing.B) {
	w := newWorld(b)
	b.SetParallelism(100)
	b.RunParallel(func(next *testing.PB) {
		cookie, save := w.asStudent(w.enrol(w.class, store.NewID())), saveOf("own/a", strings.Repeat("x", 2500))
		for ; next.Next(); save.Seq++ {
			save.Document.Source += "x"
			ask(w, saveRoute, encoded(save), cookie)
		}
	})
}
