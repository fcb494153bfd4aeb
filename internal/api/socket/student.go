package socket

import (
	"context"
	"net/http"
	"sync/atomic"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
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

// desk is a student's tab. It tells the dashboard what they do, and keeps the runs that they leave. Only the
// goroutine that reads commands uses it, but for gone.
type desk struct {
	*client
	student           store.Student
	token, assignment string
	seat              *presence.Seat
	gone              atomic.Bool
	keeper            *classroom.Keeper

	changed time.Time       // of the last command
	opened  bool            // a program has been opened in this tab
	unsaved bool            // the student has changed the run since it was last kept
	source  string          // of that program
	draft   *saved.Document // what the editor holds, if that is another
}

func (c *client) takeDesk(r *http.Request, assignment string) error {
	v := visit.Of(r)
	if assignment != "" {
		if v.Student.ID == "" {
			return apierr.New(apierr.Unauthorized, "classroom.join-first")
		}
		a, err := c.server.School.AssignmentFor(r.Context(), v.Student, assignment)
		if err != nil {
			return err
		}
		c.goal = c.goalOf(a.Task)
	}
	if v.Student.ID == "" {
		return nil
	}
	d := &desk{client: c, student: v.Student, token: v.StudentToken, assignment: assignment}
	d.keeper = c.server.School.NewKeeper(v.Student.ID, assignment)
	d.seat = c.server.School.Hall.Sit(v.Student.ClassID, v.Student.ID, assignment)
	if c.member != nil {
		d.seat.Act(func(a *presence.Activity) { a.Session, a.Following = c.session, true })
	}
	c.desk, c.feeds, c.undo = d, append(c.feeds, d.feedNotices), append(c.undo, d.leave)
	return nil
}

func (d *desk) feedNotices(ctx context.Context) {
	changed, stop := d.server.School.News.Listen(d.student.ID, d.student.ClassID)
	defer stop()
	for awaits(ctx, changed) {
		notice, err := d.server.School.NoticeFor(ctx, d.token, d.assignment, d.lang)
		if err != nil {
			awaits(ctx, time.After(noticeRetry))
			return
		}
		if d.gone.Store(notice.Gone); d.watcher.Post(ctx, notice) != nil || notice.Gone {
			awaits(ctx, time.After(goodbyeTime))
			return
		}
	}
}

// observe carries out a command, and notes what it did.
func (d *desk) observe(ctx context.Context, name string, do command, message []byte) (any, error) {
	if d.gone.Load() {
		return nil, apierr.New(apierr.Unauthorized, "classroom.join-first")
	}
	var args *documentArgs
	opens := name == "open" || name == "trace"
	if opens || name == "analyse" {
		args = new(documentArgs)
		_ = decodeCommand(message, args) // The command itself says what is wrong with it.
	}
	if opens || name == "restart" {
		d.keepRun()
	}
	result, err := do(ctx, d.client, message)
	if err != nil || name == "judge" {
		return result, err
	}
	d.changed = time.Now()
	analysis, analysed := result.(session.Analysis)
	switch {
	case analysed && args.Document.Source == d.source:
		d.draft = nil
	case analysed:
		d.draft = &args.Document
	case opens:
		d.unsaved, d.opened, d.source, d.draft = d.opened && name == "open", true, args.Document.Source, nil
	case name != "restart": // which leaves nothing that has not just been kept
		d.unsaved = d.unsaved || d.opened && result == nil
	}
	d.seat.Act(func(a *presence.Activity) {
		if a.Draft != d.draft {
			a.Draft, a.Edits = d.draft, a.Edits+1
		}
		if opens {
			a.Session, a.Scenario, a.ErrorLine = d.session, args.Document.Scenario, 0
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

func (d *desk) keepRun() {
	if !d.unsaved || d.member != nil {
		return
	}
	if doc, err := d.session.Document(); err == nil {
		d.keeper.Keep(doc, d.changed)
	}
	d.unsaved = false
}

// leave also keeps what was typed and never run, so that the student finds it on another machine.
func (d *desk) leave() {
	defer d.seat.Leave()
	defer d.keeper.Close()
	d.keepRun()
	if d.draft == nil {
		return
	}
	if doc, err := (presence.Activity{Session: d.session, Draft: d.draft}).Work(); err == nil {
		d.keeper.Keep(doc, d.changed)
	}
}
