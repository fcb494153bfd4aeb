package socket

import (
	"context"
	"errors"
	"net/http"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/store"
)

// teachersScope is what a socket's query names, provided that the caller teaches it.
func (c *client) teachersScope(ctx context.Context, token, kind, id string) (classroom.Scope, error) {
	teacher, err := c.server.Store.TeacherByToken(ctx, token)
	switch {
	case errors.Is(err, store.ErrNotFound):
		return classroom.Scope{}, apierr.New(apierr.Unauthorized, "classroom.sign-in-first")
	case err != nil:
		return classroom.Scope{}, err
	case id == "":
		return classroom.Scope{}, apierr.ErrNotFound
	}
	return c.server.School.TeachersScope(ctx, teacher, classroom.Naming(kind, id))
}

// watchStudent shows the tab that a student used last, or their last work if they have none. When that changes it
// closes the socket, and the page connects again.
func (c *client) watchStudent(r *http.Request, id string) error {
	token, school := visit.Of(r).TeacherToken, c.server.School
	in, err := c.teachersScope(r.Context(), token, "student", id)
	if err != nil {
		return err
	}
	theirs := school.Presence.Of(in.Class.ID, id).Session
	if c.watching = true; theirs != nil {
		c.session = theirs
	} else if doc, err := school.LatestWork(r.Context(), in.Student, ""); err == nil {
		_ = c.session.Open(r.Context(), doc) // If it fails there is nothing to show, as when they have no work.
	}
	c.feeds = append(c.feeds, func(ctx context.Context) {
		moved, stop := school.Presence.Moved.Listen(id)
		defer stop()
		for awaits(ctx, moved) && school.Presence.Of(in.Class.ID, id).Session == theirs {
		}
	}, func(ctx context.Context) {
		changed, stop := school.News.Listen(in.Teacher.ID, in.Class.ID, id)
		defer stop()
		for awaits(ctx, changed) {
			if _, err := c.teachersScope(ctx, token, "student", id); err != nil {
				return
			}
		}
	})
	return nil
}
