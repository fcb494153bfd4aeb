package classroom

import (
	"log/slog"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/grade"
	"molinete/internal/jobs"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

const program = `#include <assert.h>
int x;
int main(void) {
  // EDIT-BEGIN
  x = 1;
  // EDIT-END
  assert(x == 2);
}`

func setting(value string) saved.Document {
	return saved.Document{Source: strings.Replace(program, "x = 1", "x = "+value, 1)}
}

// lab is a school with one class and one published "fix it".
type lab struct {
	*School
	t     *testing.T
	class store.Class
	task  Assignment
}

func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newLab(t *testing.T) *lab {
	ctx, log := t.Context(), slog.New(slog.NewTextHandler(t.Output(), nil))
	db := ok(store.Open(ctx, filepath.Join(t.TempDir(), "test.db")))
	l := &lab{School: New(db, jobs.New(jobs.Options{Log: log}), log), t: t}
	t.Cleanup(func() { l.Close(); _ = db.Close() })
	ok(0, db.AddTeacher(ctx, ok(db.Invite(ctx, "", time.Hour)), store.Teacher{ID: "teacher"}))
	l.class = ok(db.Class(ctx, ok(l.CreateClass(ctx, "teacher", "Lab"))))
	l.task = ok(l.Assignment(ctx, ok(l.Assign(ctx, Assignment{
		Assignment: store.Assignment{ClassID: l.class.ID, Title: "Two", Published: true},
		Task:       grade.Challenge{Kind: grade.Fix, Program: setting("1"), Properties: []check.Property{check.Assertions}},
	}))))
	return l
}

func (l *lab) enrol(name string) (student store.Student, token string) {
	token = ok(l.Enrol(l.t.Context(), l.class, Newcomer{Name: name, Namesake: true}))
	return ok(l.store.StudentByToken(l.t.Context(), token)), token
}

func (l *lab) notice(token string) Notice {
	return ok(l.NoticeFor(l.t.Context(), token, l.task.ID, "en"))
}

// attempt submits a value for x, and waits for the grade.
func (l *lab) attempt(student store.Student, value string) {
	changed, stop := l.News.Listen(student.ID)
	defer stop()
	id := ok(l.Submit(l.t.Context(), student, l.task, setting(value)))
	for ok(l.store.Attempt(l.t.Context(), id)).Status == "" {
		select {
		case <-changed:
		case <-time.After(2 * time.Minute):
			l.t.Fatal("no grade came")
		}
	}
}
