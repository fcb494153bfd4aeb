package browsertest_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"molinete/internal/browsertest"
	"molinete/internal/check"
	"molinete/internal/grade"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

func sure[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fillClass adds an assignment and students with really judged attempts, behind the back of a stopped server.
func fillClass(t *testing.T, path, code string, students int) {
	ctx, db := t.Context(), sure(store.Open(t.Context(), path))
	defer db.Close()
	class := sure(db.ClassByCode(ctx, code))
	task := grade.Challenge{Kind: grade.Fix, Program: saved.Document{Source: labProgram}, Properties: []check.Property{check.Exclusion}}
	assignment := store.Assignment{ID: store.NewID(), ClassID: class.ID, Title: "Guard the garden", Published: true, Challenge: sure(json.Marshal(task))}
	sure(0, db.SaveAssignment(ctx, assignment))
	var results []grade.Result
	for _, lock := range []string{"while (held", "while (!held);", "held = 1;", "while (test_and_set(&held));"} {
		results = append(results, task.Judge(ctx, saved.Document{Source: labWith(lock)}, grade.Limits{}))
	}
	histories := []string{"03", "22", "23", "011", "000", "203", "01122", "2203", "", "0122"}
	for i := range students {
		student := store.Student{ID: store.NewID(), ClassID: class.ID, Name: fmt.Sprintf("Student %03d", i+1), Code: store.NewID()}
		sure(0, db.AddStudent(ctx, student))
		sure(0, db.SetHand(ctx, student.ID, i%10 == 6))
		for _, digit := range histories[i%len(histories)] {
			result := results[digit-'0']
			attempt, run := store.Attempt{ID: store.NewID(), AssignmentID: assignment.ID, StudentID: student.ID, MadeAt: time.Now().Unix()}, sure(json.Marshal(result.Run))
			sure(0, db.AddAttempt(ctx, attempt, run))
			mark := store.Grade{Status: string(result.Status), Property: string(result.Property), Line: result.Line, Result: sure(json.Marshal(result))}
			sure(0, db.GradeAttempt(ctx, attempt.ID, mark, run))
		}
	}
}

func TestTheDashboardOfALargeClass(t *testing.T) {
	server := browsertest.Start(t)
	teacher, code := openClass(t, server)
	server.Stop()
	fillClass(t, server.Database, code, 200)
	server.Resume()
	dashboard := browsertest.Eval[string](teacher, "location.pathname")
	for _, lang := range []string{"en", "es", "pt"} {
		teacher.Go(dashboard + "?lang=" + lang)
		teacher.WaitCount(".tile", 200)
		teacher.Click(tileOf(7))
		teacher.Wait("#pane-verdict.violated")
		if tag := teacher.Text(tileOf(2) + " .tag"); tag != "EX" || !strings.HasPrefix(teacher.Text(`[data-filter="stuck:exclusion"]`), tag) {
			t.Errorf("in %s a tile that fails mutual exclusion has the tag %q", lang, tag)
		}
		teacher.Wait(tileOf(2) + " .tag")
		teacher.WaitText("#pane-live", i18n.Lang(lang).T("dashboard.last-work"))
		room := func(tile int) int {
			return browsertest.Eval[int](teacher, `{ const name = document.querySelector("`+tileOf(tile)+` .name");
				name.clientWidth - parseInt(getComputedStyle(name).paddingRight) }`)
		}
		if room(7) < room(2)-1 {
			t.Errorf("in %s a raised hand hides its name", lang)
		}
		if browsertest.Eval[bool](teacher, `document.documentElement.scrollHeight > innerHeight`) {
			t.Errorf("in %s the page scrolls", lang)
		}
		inspect(t, teacher, "dashboard-200-"+lang)
		teacher.Click(`[data-filter="stuck:exclusion"]`)
		teacher.WaitCount(".tile", 60)
		teacher.Click(`[data-filter="hand"]`)
		teacher.WaitCount(".tile", 20)
		teacher.Click(`[data-filter="hand"]`)
		teacher.Fill("#search", "STUDÉNT 00")
		teacher.WaitCount(".tile", 9)
		teacher.Click("#theme-switch")
		inspect(t, teacher, "dashboard-found-"+lang)
	}
	teacher.Click(tileOf(1))
	teacher.Press(kb.ArrowRight + kb.ArrowRight + kb.Enter)
	teacher.WaitText("#pane-name", "Student 003")
	teacher.Press(kb.Tab)
	teacher.WaitFor(`!document.activeElement.closest("#tiles")`)
	teacher.Click("#show-code")
	inspect(t, teacher, "dashboard-code")
	teacher.Click("#join-dialog [data-close]")
	teacher.Go(dashboard)
	teacher.Resize(1920, 1080)
	teacher.Click(`[data-filter="failing"]`)
	teacher.WaitCount(".compact .tile", 80)
	inspect(t, teacher, "dashboard-projector")
	teacher.Click("#show-code")
	inspect(t, teacher, "dashboard-code-projector")
	teacher.Click("#join-dialog [data-close]")
	teacher.Resize(390, 800)
	inspect(t, teacher, "dashboard-phone")
}
