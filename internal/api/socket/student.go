package socket

import (
	"context"
	"net/http"
	"sync/atomic"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom/presence"
	"molinete/internal/session"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

const (
	noticeRetry = 2 * time.Second
	// goodbyeTime is how long a tab that is no longer the student's has to read that it is not.
	goodbyeTime = 2 * time.Second
)

// studentTab is the tab of a signed-in student. It tells the dashboard what they do, and keeps the runs that they
// leave. Only the goroutine that reads commands uses it, except for its gone field.
type studentTab struct {
	*client
	student           store.Student
	token, assignment string
	presence          *presence.Tab
	gone              atomic.Bool
	saveRun           func(saved.Document, time.Time)
	unversioned       *unversionedSaver // nil unless the page is one of release 1

	changed time.Time       // of the last command
	opened  bool            // a program has been opened in this tab
	unsaved bool            // the student has changed the run since it was last kept
	source  string          // of that program
	draft   *saved.Document // what the editor holds, if that is another
}

func (c *client) trackStudent(r *http.Request, assignment string) error {
	v := visit.Of(r)
	unversioned := newUnversionedSaver(c.server.School.Work, v.Student.ID)
	if assignment != "" {
		if v.Student.ID == "" {
			return apierr.New(apierr.Unauthorized, "classroom.join-first")
		}
		a, err := c.server.School.AssignmentFor(r.Context(), v.Student, assignment)
		if err != nil {
			return err
		}
		c.goal = c.goalOf(a.Task)
		unversioned.workOn(a)
	}
	if v.Student.ID == "" {
		return nil
	}
	t := &studentTab{client: c, student: v.Student, token: v.StudentToken, assignment: assignment}
	if !r.URL.Query().Has("saves") {
		t.unversioned = unversioned
	}
	var stopSaving func()
	t.saveRun, stopSaving = c.server.School.SaveRuns(v.Student.ID, assignment)
	t.presence = c.server.School.Presence.Open(v.Student.ClassID, v.Student.ID, assignment)
	if c.member != nil {
		t.presence.Act(func(a *presence.Activity) { a.Session, a.Following = c.session, true })
	}
	c.student, c.feeds, c.undo = t, append(c.feeds, t.feedNotices), append(c.undo, t.presence.Leave, stopSaving, t.leave)
	return nil
}

func (t *studentTab) feedNotices(ctx context.Context) {
	changed, stop := t.server.School.News.Listen(t.student.ID, t.student.ClassID)
	defer stop()
	for awaits(ctx, changed) {
		notice, err := t.server.School.NoticeFor(ctx, t.token, t.assignment, t.lang)
		if err != nil {
			awaits(ctx, time.After(noticeRetry))
			return
		}
		if t.gone.Store(notice.Gone); t.watcher.Post(ctx, notice) != nil || notice.Gone {
			awaits(ctx, time.After(goodbyeTime))
			return
		}
	}
}

// observe carries out a command, and notes what it did.
func (t *studentTab) observe(ctx context.Context, name string, do command, message []byte) (any, error) {
	if t.gone.Load() {
		return nil, apierr.New(apierr.Unauthorized, "classroom.join-first")
	}
	var args *documentArgs
	opens := name == "open" || name == "trace"
	if opens || name == "analyse" {
		args = new(documentArgs)
		_ = decodeCommand(message, args) // The command itself says what is wrong with it.
	}
	if opens || name == "restart" {
		t.keepRun()
	}
	result, err := do(ctx, t.client, message)
	if err != nil || name == "judge" {
		return result, err
	}
	t.changed = time.Now()
	if t.unversioned != nil && args != nil && name != "trace" {
		t.unversioned.note(args.Document, opens)
	}
	analysis, analysed := result.(session.Analysis)
	switch {
	case analysed && args.Document.Source == t.source:
		t.draft = nil
	case analysed:
		t.draft = &args.Document
	case opens:
		t.unsaved, t.opened, t.source, t.draft = t.opened && name == "open", true, args.Document.Source, nil
	case name != "restart": // which leaves nothing that has not just been kept
		t.unsaved = t.unsaved || t.opened && result == nil
	}
	t.presence.Act(func(a *presence.Activity) {
		if a.Draft != t.draft {
			a.Draft, a.Edits = t.draft, a.Edits+1
		}
		if opens {
			a.Session, a.Scenario, a.ErrorLine = t.session, args.Document.Scenario, 0
		} else if analysed {
			noteError(a, analysis)
		}
	})
	return result, nil
}

func noteError(a *presence.Activity, analysis session.Analysis) {
	if a.ErrorLine == 0 {
		a.ErrorSince = a.At
	}
	a.ErrorLine = 0
	for _, diagnostic := range analysis.Diagnostics {
		if !diagnostic.Warning {
			a.ErrorLine = diagnostic.Line
		}
	}
}

func (t *studentTab) keepRun() {
	if !t.unsaved || t.member != nil {
		return
	}
	if doc, err := t.session.Document(); err == nil {
		t.saveRun(doc, t.changed)
	}
	t.unsaved = false
}

// leave also keeps what was typed and never run, so that the teacher finds it among the runs.
func (t *studentTab) leave() {
	t.keepRun()
	if t.draft == nil {
		return
	}
	if doc, err := (presence.Activity{Session: t.session, Draft: t.draft}).Work(); err == nil {
		t.saveRun(doc, t.changed)
	}
}
