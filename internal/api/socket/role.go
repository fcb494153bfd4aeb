package socket

// What a WebSocket is for, which its query says:
//
//	(nothing)      a session of its own
//	private        the same, and no part of any class
//	assignment=ID  a student's work on an assignment
//	trial=ID       a teacher's try at one
//	live=ID        a live session
//	watch=ID       a teacher's view of a student's run

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"molinete/internal/api/apierr"
	"molinete/internal/classroom/live"
	"molinete/internal/engine"
	"molinete/internal/session"
)

// place is a client's part in a class or a live session.
type place struct {
	member   *live.Member // nil outside a live session
	watching bool         // the session is someone else's
	desk     *desk        // nil unless the client is a student
	goal     *goal        // nil outside a "break it" assignment

	// feeds post news until the context ends. One that returns sooner closes the socket.
	feeds []func(context.Context)
	undo  []func()
}

func (c *client) takePlace(r *http.Request) (err error) {
	c.session = c.server.Sessions.NewSession()
	c.undo = append(c.undo, c.session.Close)
	switch query := r.URL.Query(); {
	case query.Has("private"):
		return nil
	case query.Has("watch"):
		return c.watchStudent(r, query.Get("watch"))
	case query.Has("trial"):
		return c.takeTrial(r, query.Get("trial"))
	case query.Has("live"):
		err = c.enterRoom(r, query.Get("live"))
	}
	if err != nil {
		return err
	}
	return c.takeDesk(r, r.URL.Query().Get("assignment"))
}

func (c *client) leavePlace() {
	for _, undo := range slices.Backward(c.undo) {
		undo()
	}
}

// In a session that is not the client's own, any command but these needs control of the run.
var (
	lookingCommands = []string{"analyse", "decode", "timeline"}
	threadCommands  = []string{"step", "drain", "stop"}
)

// inPlace carries out a command, if the client's place allows it.
func (c *client) inPlace(ctx context.Context, name string, do command, message []byte) (any, error) {
	if !slices.Contains(lookingCommands, name) && (c.member == nil || !strings.HasPrefix(name, "live-")) {
		var err error
		if do, err = c.permit(name, do, message); err != nil {
			return nil, err
		}
		if c.member != nil {
			defer c.member.Touch()
		}
	}
	if c.desk != nil {
		return c.desk.observe(ctx, name, do, message)
	}
	return do(ctx, c, message)
}

func (c *client) permit(name string, do command, message []byte) (command, error) {
	if c.watching {
		return nil, apierr.New(apierr.Forbidden, "live.only-watching")
	}
	if c.member == nil {
		return do, nil
	}
	drives, thread := c.member.Powers()
	var args struct{ Thread int }
	switch {
	case drives:
		return do, nil
	case thread == engine.NoThread:
		return nil, apierr.New(apierr.Forbidden, "live.not-driving")
	case name == "next":
		return bare(func(s *session.Session) error { return s.Step(thread) }), nil
	case slices.Contains(threadCommands, name) && decodeCommand(message, &args) == nil && args.Thread == thread:
		return do, nil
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
