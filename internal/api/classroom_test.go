package api

import (
	"archive/zip"
	"bytes"
	"database/sql"
	"encoding/csv"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/classroom/board"
	"molinete/internal/classroom/work"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

func expectPage(t *testing.T, answer *httptest.ResponseRecorder, status int, part string) {
	t.Helper()
	if answer.Code != status || !strings.Contains(answer.Body.String(), part) {
		t.Errorf("got %d, want %d with %q: %s", answer.Code, status, part, regexp.MustCompile(`form-problem[^<]*`).FindString(answer.Body.String()))
	}
}

func cookieOf(answer *httptest.ResponseRecorder, name string) string {
	for _, cookie := range answer.Result().Cookies() {
		if cookie.Name == name {
			return "Cookie: " + name + "=" + cookie.Value
		}
	}
	return asStranger()
}

func TestInvitationsAndSigningIn(t *testing.T) {
	w, desk := newWorld(t), asStranger()
	if token := ok(w.accounts.FirstInvitation(t.Context())); token != "" {
		t.Error("a server with teachers offers a first account")
	}
	link := regexp.MustCompile(`/teacher/welcome/\w+`).FindString(w.post("/teacher/account", w.asTeacher(w.teacher), "action", "invite").Body.String())
	expectPage(t, w.post(link, desk, "name", "Ana", "login", "ana", "password", "short"), http.StatusBadRequest, "10 to 256")
	expectPage(t, w.post(link, desk, "name", "Ana", "login", "Another-Teacher", "password", "long enough!"), http.StatusBadRequest, "Another teacher has")
	session := cookieOf(w.post(link, desk, "name", "Ana", "login", "Ana", "password", "long enough!"), visit.TeacherCookie)
	expectPage(t, ask(w, "GET /teacher", "", session), http.StatusOK, "create-class")
	expectPage(t, w.post(link, asStranger(), "name", "Eve", "login", "eve", "password", "long enough!"), http.StatusNotFound, "has been used")
	if hash := ok(w.store.TeacherByLogin(t.Context(), "ana")).Password; !strings.HasPrefix(hash, "$argon2id$v=19$") {
		t.Errorf("the password is stored as %q", hash)
	}

	var burst sync.WaitGroup
	statuses := make([]int, 200)
	for i := range statuses {
		burst.Go(func() {
			statuses[i] = w.post("/teacher", asStranger(), "login", "ana", "password", "a wrong guess").Code
		})
	}
	burst.Wait()
	if tried := len(slices.DeleteFunc(statuses, func(status int) bool { return status == http.StatusTooManyRequests })); tried < 10 || tried > 14 {
		t.Errorf("%d of 200 guesses were tried", tried)
	}
	expectPage(t, w.post("/teacher", desk, "login", " ANA ", "password", "long enough!"), http.StatusSeeOther, "")

	w.post("/teacher/sign-out", session)
	expectFailure(t, ask(w, "GET /teacher/account", "", session), http.StatusUnauthorized, apierr.Unauthorized, "Sign in")
}

func TestJoining(t *testing.T) {
	w := newWorld(t)
	teacher, settings := w.asTeacher(w.teacher), dashboardRoute(w.class.ID)+"/settings"
	typed := strings.ToLower(strings.ReplaceAll(w.class.Code, "-", " "))
	first := cookieOf(w.post("/join", asStranger(), "code", typed, "name", "  José\u202e  Silva "), visit.StudentCookie)
	expectPage(t, w.post("/join", asStranger(), "code", typed, "name", "JOSE silva"), http.StatusBadRequest, "use your personal code")
	w.post("/join/"+w.class.LinkKey, asStranger(), "name", "josé silva", "namesake", "yes")
	students := ok(w.school.Ledger(w.class.ID)).Students[2:]
	if len(students) != 2 || students[0].Name != "José Silva" || students[1].Name != "josé silva (2)" {
		t.Fatalf("the class has %+v", students)
	}
	expectPage(t, w.post("/join", asStranger(), "code", typed, "name", " \u200b"), http.StatusBadRequest, "Type a name")

	tab := w.tab("", first)
	tab.await(`"type":"class"`)
	w.post("/class/leave", first)
	tab.await(`"gone":true`)
	expectFailure(t, ask(w, "GET /class", "", first), http.StatusUnauthorized, apierr.Unauthorized, "Join")

	w.post(settings, teacher, "action", "close")
	expectPage(t, w.post("/join", asStranger(), "code", typed, "name", "Late"), http.StatusBadRequest, "not taking new")
	again := cookieOf(w.post("/join", asStranger(), "code", strings.ToLower(students[0].Code)), visit.StudentCookie)
	expectPage(t, ask(w, "GET /class", "", again), http.StatusOK, "José Silva")

	w.post("/teacher/students/"+students[0].ID, teacher, "action", "code")
	expectFailure(t, ask(w, "GET /class", "", again), http.StatusUnauthorized, apierr.Unauthorized, "Join")
	expectPage(t, w.post("/join", asStranger(), "code", students[0].Code), http.StatusBadRequest, "Nobody has")

	w.post(settings, teacher, "action", "open")
	w.post(settings, teacher, "action", "code")
	expectPage(t, w.post("/join", asStranger(), "code", typed, "name", "Late"), http.StatusBadRequest, "No class has")
	expectPage(t, ask(w, "GET /join/"+w.class.LinkKey, ""), http.StatusNotFound, "no longer")
}

func TestGuessingCodesIsThrottledButALabMayMistype(t *testing.T) {
	w, guesser := newWorld(t), asStranger()
	guess := func(cookie string) int { return w.post("/join", cookie, "code", "ROSA-0000", "name", "x").Code }
	for tries := 0; guess(guesser) != http.StatusTooManyRequests; tries++ {
		if tries > 30 {
			t.Fatal("one browser guesses freely")
		}
	}
	for range 500 {
		if guess(asStranger()) != http.StatusBadRequest {
			t.Fatal("a lab in which everyone mistypes once is locked out")
		}
	}
	expectPage(t, w.post("/join", asStranger(), "code", w.class.Code, "name", "Right"), http.StatusSeeOther, "")
	for tries := 0; guess(asStranger()) != http.StatusTooManyRequests; tries++ {
		if tries > classroom.WrongCodesPerAddress {
			t.Fatal("one address guesses freely by clearing its cookies")
		}
	}
	expectPage(t, w.post("/join/"+w.class.LinkKey, asStranger(), "name", "By link"), http.StatusSeeOther, "")
	expectPage(t, w.post("/join", asStranger(), "code", w.peer.Code), http.StatusSeeOther, "")
}

func TestCoTeachersComeAndGo(t *testing.T) {
	w := newWorld(t)
	teacher, other, settings := w.asTeacher(w.teacher), w.asTeacher(w.otherTeacher), dashboardRoute(w.class.ID)+"/settings"
	expectPage(t, w.post(settings, teacher, "action", "remove-teacher", "teacher", w.teacher), http.StatusBadRequest, "at least one")
	w.post(settings, teacher, "action", "add-teacher", "login", "another-teacher")
	watcher := w.tab("watch="+w.owner.ID, other)
	watcher.await("secret personal")
	w.post(settings, teacher, "action", "remove-teacher", "teacher", w.otherTeacher)
	if _, message, err := watcher.conn.ReadMessage(); err == nil || os.IsTimeout(err) {
		t.Errorf("a teacher who was removed still watches: %s, %v", message, err)
	}
	expectPage(t, ask(w, "GET "+settings, "", other), http.StatusNotFound, "")
}

func TestDeletingAClassLeavesNothingOfIt(t *testing.T) {
	w := newWorld(t)
	room := decoded[struct{ ID string }](ask(w, "POST /api/v1/live", encoded(labDocument(weakLock, "secret personal")), w.asStudent(w.owner))).ID
	student, guest := w.tab("assignment="+w.fix, w.asStudent(w.owner)), w.tab("live="+room, asStranger())
	guest.await(`"type":"live"`)
	for _, reason := range []string{"", "reset"} {
		ok(w.school.Work.Save(t.Context(), w.owner.ID, work.Save{Key: "own/a", Keep: reason, Document: labDocument("secret personal", "")}))
	}
	w.post(dashboardRoute(w.class.ID)+"/settings", w.asTeacher(w.teacher), "action", "delete")
	student.await(`"gone":true`)
	guest.await(`"ended":true`)
	w.Close()
	_ = w.store.Close()
	for _, secret := range []string{"secret personal", "secret class", "secret draft", w.owner.Code} {
		if bytes.Contains(ok(os.ReadFile(w.path)), []byte(secret)) {
			t.Errorf("the database file still has %q", secret)
		}
	}
}

func TestAnAttemptThatWasNotGradedIsAfterARestart(t *testing.T) {
	w := newWorld(t)
	w.school.Close()
	id := w.submit(w.peer, w.fix, labDocument(soundLock, ""))
	if attempt := ok(w.store.Attempt(t.Context(), id)); attempt.Status != "" {
		t.Fatalf("it was graded %s with no grader", attempt.Status)
	}
	w.restart()
	w.tab("assignment="+w.fix, w.asStudent(w.peer)).await(id, `"status":"solved"`)
}

func TestBreakingItOverTheSocket(t *testing.T) {
	w := newWorld(t)
	tab := w.tab("assignment="+w.breakIt, w.asStudent(w.peer))
	tab.do("open", `, "document": `+encoded(labDocument(weakLock, "")))
	for i, thread := range "121212" {
		tab.do("step", `, "thread": `+string(thread))
		if solved := strings.Contains(string(tab.do("judge", "")), `"solved"`); solved != (i == 5) {
			t.Errorf("after %d steps, solved is %v", i+1, solved)
		}
	}
	work := ok(w.school.LatestWork(t.Context(), w.peer, w.breakIt))
	if got := w.graded(w.submit(w.peer, w.breakIt, work)).Status; got != "solved" {
		t.Errorf("the run is graded %s", got)
	}
	easier := labDocument("", "")
	easier.Moves = slices.Concat(work.Moves[:len(work.Moves)-6], []saved.Move{"1s", "2s"})
	if got := w.graded(w.submit(w.peer, w.breakIt, easier)).Status; got != "failed" {
		t.Errorf("a run that breaks only the student's own program is graded %s", got)
	}
}

func TestWorkFollowsAStudentToAnotherMachine(t *testing.T) {
	w := newWorld(t)
	tab := w.tab("assignment="+w.fix, w.asStudent(w.peer))
	tab.do("open", `, "document": `+encoded(labDocument(weakLock, "")))
	for range 50 {
		tab.do("step", `, "thread": 1`)
		tab.do("back", "")
	}
	if runs := ok(w.store.Runs(t.Context(), w.peer.ID)); len(runs) != 0 {
		t.Errorf("stepping wrote %d runs", len(runs))
	}
	tab.do("analyse", `, "document": `+encoded(labDocument("half an idea (", "")))
	w.restart()
	expectPage(t, ask(w, "GET /class/assignments/"+w.fix, "", w.asStudent(w.peer)), http.StatusOK, "half an idea")
	if runs := ok(w.store.Runs(t.Context(), w.peer.ID)); len(runs) != 2 {
		t.Errorf("%d runs were kept, want the run and the draft", len(runs))
	}
}

func TestARunLeftOpenDoesNotHideALaterSubmission(t *testing.T) {
	w := newWorld(t)
	tab := w.tab("assignment="+w.fix, w.asStudent(w.peer))
	tab.do("open", `, "document": `+encoded(labDocument(weakLock, "")))
	tab.do("step", `, "thread": 1`)
	time.Sleep(time.Second) // Work is dated to the second.
	w.graded(w.submit(w.peer, w.fix, labDocument(soundLock+" // my answer", "")))
	w.restart()
	expectPage(t, ask(w, "GET /class/assignments/"+w.fix, "", w.asStudent(w.peer)), http.StatusOK, "my answer")
}

func TestARestartDoesNotWaitForTheDisk(t *testing.T) {
	w := newWorld(t)
	tab := w.tab("", w.asStudent(w.peer))
	tab.do("open", `, "document": `+encoded(labDocument(weakLock, "")))
	other := ok(sql.Open("sqlite", w.path+"?_txlock=immediate"))
	defer other.Close()
	lock := ok(other.BeginTx(t.Context(), nil))
	for _, thread := range []string{"1", "2"} {
		tab.do("step", `, "thread": `+thread)
		tab.do("restart", "")
	}
	_ = ok(0, lock.Rollback())
	w.restart()
	runs := ok(w.store.Runs(t.Context(), w.peer.ID))
	if len(runs) != 2 {
		t.Fatalf("%d runs were kept, want both", len(runs))
	}
	if moves := ok(w.school.RunDocument(t.Context(), runs[0].ID)).Moves; moves[len(moves)-1][0] != '2' {
		t.Errorf("the newest run is not the one that was left last: %v", moves)
	}
}

func TestTheBoard(t *testing.T) {
	w := newWorld(t)
	broken, quiet := w.enrol(w.class, "Broken"), w.enrol(w.class, "Quiet")
	w.graded(w.submit(broken, w.fix, labDocument("while (", "")))
	for _, lock := range []string{weakLock, soundLock, weakLock} {
		w.graded(w.submit(w.peer, w.fix, labDocument(lock, "")))
	}
	w.tab("", w.asStudent(quiet)).openScenario("garden", nil)
	ask(w, "POST /api/v1/class/hand", `{"up": true}`, w.asStudent(w.owner))
	describe := func(b board.Board) (lines string) {
		for _, tile := range b.Tiles {
			lines += fmt.Sprintln(tile.State, tile.Detail, tile.Tries, tile.Hand > 0)
		}
		return regexp.MustCompile(`line \d+`).ReplaceAllString(lines, "line N")
	}
	want := "failing Mutual exclusion [failed] true\nsolved All properties hold [failed solved failed] false\n" +
		"compile Error on line N [compile] false\nworking The ornamental garden [] false\n"
	var got board.Board
	w.eventually("the board", func() bool {
		got = decoded[board.Board](ask(w, "GET /api/v1/classes/"+w.class.ID+"/board?assignment="+w.fix, "", w.asTeacher(w.teacher)))
		return !strings.Contains(describe(got), "pending")
	})
	if describe(got) != want || len(got.Stuck) != 2 || got.Mistake.Attempt != w.attempt {
		t.Errorf("the board is\n%s%+v %+v", describe(got), got.Stuck, got.Mistake)
	}
	later := board.Class{Ledger: ok(w.school.Ledger(w.class.ID)), Now: time.Now().Add(time.Hour), Lang: "en"}
	later.Present, _ = w.school.Presence.Class(w.class.ID)
	if tile := later.Draw(w.fix).Tiles[3]; tile.State != board.Idle {
		t.Errorf("after an hour the quiet student is %s", tile.State)
	}
}

func TestTheProjectorHasNoName(t *testing.T) {
	w := newWorld(t)
	student := w.enrol(w.class, "Zoë Quintanilla")
	work := labDocument(weakLock+" // by ZOË quintanilla", "")
	work.Name = "quintanilla.c"
	attempt := w.graded(w.submit(student, w.fix, work)).ID
	for _, route := range []string{"/teacher/attempts/" + attempt, "/teacher/students/" + student.ID} {
		answer := ask(w, "GET "+route+"?projector", "", w.asTeacher(w.teacher))
		if expectPage(t, answer, http.StatusOK, "// by … …"); strings.Contains(strings.ToLower(answer.Body.String()), "quintanilla") {
			t.Errorf("%s names the student", route)
		}
	}
}

func TestExports(t *testing.T) {
	w := newWorld(t)
	for _, name := range []string{"=1+1", "@SUM(A1)", `João "Ñ", x;-2`, "../../CON", "李"} {
		w.graded(w.submit(w.enrol(w.class, name), w.fix, labDocument(soundLock, "")))
	}
	for lang, separator := range map[string]rune{"en": ',', "es": ';', "pt": ';'} {
		body := ask(w, "GET "+dashboardRoute(w.class.ID)+"/results.csv?zone=America/Sao_Paulo&lang="+lang, "", w.asTeacher(w.teacher)).Body.String()
		text, marked := strings.CutPrefix(body, "\uFEFF")
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma = separator
		rows := ok(reader.ReadAll())
		if !marked || len(rows) != 1+7*2 || rows[5][0] != "'=1+1" || rows[7][0] != "'@SUM(A1)" || rows[9][0] != `João "Ñ", x;'-2` || rows[9][2] != "1" || rows[10][2] != "0" {
			t.Errorf("in %s the results are\n%s", lang, body)
		}
	}
	body := ask(w, "GET "+dashboardRoute(w.class.ID)+"/sources.zip", "", w.asTeacher(w.teacher)).Body.Bytes()
	files := ok(zip.NewReader(bytes.NewReader(body), int64(len(body)))).File
	for _, file := range files {
		if !regexp.MustCompile(`^\d\d-[\w-]+/\d{3}-[\w-]+/01-(solved|failed)\.c$`).MatchString(file.Name) {
			t.Errorf("the zip has %q", file.Name)
		}
	}
	if len(files) != 6 || !strings.Contains(files[3].Name, "005-Joao-N-x-2/") {
		t.Errorf("the zip has %d files, with %s", len(files), files[3].Name)
	}
}

func TestAnAssignmentIsFrozenByItsFirstAttempt(t *testing.T) {
	w := newWorld(t)
	form := []string{"title", "New title", "due", "1000", "kind", "fix", "property", "exclusion", "source", labDocument(soundLock, "").Source}
	expectPage(t, w.post("/teacher/assignments/"+w.draft, w.asTeacher(w.teacher), form...), http.StatusBadRequest, "nothing to fix")
	expectPage(t, w.post("/teacher/assignments/"+w.fix, w.asTeacher(w.teacher), append(form, "action", "details")...), http.StatusSeeOther, "")
	a := ok(w.school.Assignment(t.Context(), w.fix))
	if a.Title != "New title" || !strings.Contains(a.Task.Program.Source, weakLock) || !a.IsLate(store.Attempt{MadeAt: 1001}) {
		t.Errorf("it became %q, due at %d, with\n%s", a.Title, a.DueAt, a.Task.Program.Source)
	}
}

func TestAnAssignmentIsCopiedOnlyByItsTeachers(t *testing.T) {
	w := newWorld(t)
	next := ok(w.school.CreateClass(t.Context(), w.teacher, "Next term"))
	form := dashboardRoute(next) + "/assign"
	expectPage(t, ask(w, "GET "+form, "", w.asTeacher(w.teacher)), http.StatusOK, `<option value="`+w.fix)
	expectPage(t, ask(w, "GET "+form+"?from="+w.fix, "", w.asTeacher(w.teacher)), http.StatusOK, weakLock)
	theirs := dashboardRoute(w.outsider.ClassID) + "/assign"
	expectPage(t, ask(w, "GET "+theirs+"?from="+w.fix, "", w.asTeacher(w.otherTeacher)), http.StatusNotFound, "")
	if page := ask(w, "GET "+theirs, "", w.asTeacher(w.otherTeacher)).Body.String(); strings.Contains(page, "secret") {
		t.Error("a teacher is offered another's assignments")
	}
}

func TestAPropertyThatCannotBeBrokenIsAnsweredWithThoseThatCan(t *testing.T) {
	w := newWorld(t)
	answer := w.post(dashboardRoute(w.class.ID)+"/assign", w.asTeacher(w.teacher),
		"title", "T", "kind", "break", "property", "deadlock-free", "source", labDocument(weakLock, "").Source)
	expectPage(t, answer, http.StatusBadRequest, "What can be broken: ")
	expectPage(t, answer, http.StatusBadRequest, "“Mutual exclusion”")
}

func TestTheTeacherSeesWhatIsTypedAndNotRun(t *testing.T) {
	w := newWorld(t)
	tab, teacher := w.tab("assignment="+w.fix, w.asStudent(w.peer)), w.asTeacher(w.teacher)
	typed := func(lock string) *draft {
		tab.do("analyse", `, "document": `+encoded(labDocument(lock, "")))
		return decoded[struct{ Draft *draft }](ask(w, "GET /api/v1/students/"+w.peer.ID, "", teacher)).Draft
	}
	tab.do("open", `, "document": `+encoded(labDocument(weakLock, "")))
	if got := typed("half an idea ("); got == nil || got.ErrorLine != 6 {
		t.Errorf("the draft is %+v", got)
	}
	expectPage(t, ask(w, "GET /teacher/students/"+w.peer.ID+"?projector", "", teacher), http.StatusOK, "half an idea")
	if got := typed(weakLock); got != nil {
		t.Errorf("with the edit undone, the draft is %+v", got)
	}
}
