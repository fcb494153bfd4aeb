package socket

// A socket's role, which its query gives:
//
//	(nothing)      a session of its own
//	private        the same, and no part of any class
//	assignment=ID  a student's work on an assignment
//	trial=ID       a teacher's try at one
//	live=ID        a live session
//	watch=ID       a teacher's view of a student's run
//
// A page that saves its own work adds "saves": see unversioned.go.

import (
	"context"
	"net/http"
	"slices"

	"molinete/internal/api/apierr"
	"molinete/internal/classroom/live"
	"molinete/internal/engine"
	"molinete/internal/session"
)

// role is a client's part in a class or a live session.
type role struct {
	member   *live.Member // nil outside a live session
	watching bool         // the session is someone else's
	student  *studentTab  // nil unless the client is a student
	goal     *goal        // nil outside a "break it" assignment

	// feeds post news until the context ends. One that returns sooner closes the socket.
	feeds []func(context.Context)
	// undo is run in reverse order when the socket closes.
	undo []func()
}

func (c *client) takeRole(r *http.Request) (err error) {
	c.session = c.server.Sessions.NewSession()
	c.undo = append(c.undo, c.session.Close)
	switch query := r.URL.Query(); {
	case query.Has("private"):
		return nil
	case query.Has("watch"):
		return c.watchStudent(r, query.Get("watch"))
	case query.Has("trial"):
		return c.judgeTrial(r, query.Get("trial"))
	case query.Has("live"):
		err = c.enterRoom(r, query.Get("live"))
	}
	if err != nil {
		return err
	}
	return c.trackStudent(r, r.URL.Query().Get("assignment"))
}

func (c *client) leaveRole() {
	for _, undo := range slices.Backward(c.undo) {
		undo()
	}
}

// inRole carries out a command, if the client's role allows it.
func (c *client) inRole(ctx context.Context, name string, spec commandSpec, message []byte) (any, error) {
	do, err := c.permit(name, spec, message)
	if err != nil {
		return nil, err
	}
	if c.member != nil && spec.needs <= ownThread {
		defer c.member.Touch()
	}
	if c.student != nil {
		return c.student.observe(ctx, name, do, message)
	}
	return do(ctx, c, message)
}

// permit gives what to carry out. For someone who holds one thread of a live session, "next" steps that thread.
func (c *client) permit(name string, spec commandSpec, message []byte) (command, error) {
	if c.watching && spec.needs != none {
		return nil, apierr.New(apierr.Forbidden, "live.only-watching")
	}
	if c.member == nil || spec.needs > ownThread {
		return spec.do, nil
	}
	drives, thread := c.member.Powers()
	var args moveArgs
	switch {
	case drives, spec.needs == ownThread && decodeCommand(message, &args) == nil && args.Thread == thread && thread != engine.NoThread:
		return spec.do, nil
	case thread == engine.NoThread:
		return nil, apierr.New(apierr.Forbidden, "live.not-driving")
	case name == "next":
		return bare(func(s *session.Session) error { return s.Step(thread) }), nil
	default:
		return nil, apierr.New(apierr.Forbidden, "live.only-your-thread", "thread", engine.ThreadName(thread))
	}
}

// awaits waits for a value, and reports whether it came before the context ended.
func awaits[T any](ctx context.Context, values <-chan T) bool {
	select {
	case <-values:
		return true
	case <-ctx.Done():
		return false
	}
}
