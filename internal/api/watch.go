package api

import (
	"context"
	"errors"
	"net/http"

	"molinete/internal/i18n"
	"molinete/internal/store"
)

// teachersPlace is what a socket's query names, provided that the caller teaches it.
func (c *client) teachersPlace(ctx context.Context, token, kind, id string) (scope, error) {
	teacher, err := c.server.store.TeacherByToken(ctx, token)
	switch {
	case errors.Is(err, store.ErrNotFound):
		return scope{}, &Error{CodeUnauthorized, i18n.M("classroom.sign-in-first")}
	case err != nil:
		return scope{}, err
	case id == "":
		return scope{}, errNotFound
	}
	return c.server.teachersScope(ctx, teacher, naming(kind, id))
}

// watchStudent shows the tab that a student used last, or their last work if they have none. When that changes it
// closes the socket, and the page connects again.
func (c *client) watchStudent(r *http.Request, id string) error {
	token, school := visitOf(r).teacherToken, c.server.school
	in, err := c.teachersPlace(r.Context(), token, "student", id)
	if err != nil {
		return err
	}
	theirs := school.Hall.Of(in.class.ID, id).Session
	if c.watching = true; theirs != nil {
		c.session = theirs
	} else if doc, err := school.LatestWork(r.Context(), in.student, ""); err == nil {
		_ = c.session.Open(r.Context(), doc) // If it fails there is nothing to show, as when they have no work.
	}
	c.feeds = append(c.feeds, func(ctx context.Context) {
		moved, stop := school.Hall.Moved.Listen(id)
		defer stop()
		for awaits(ctx, moved) && school.Hall.Of(in.class.ID, id).Session == theirs {
		}
	}, func(ctx context.Context) {
		changed, stop := school.News.Listen(in.teacher.ID, in.class.ID, id)
		defer stop()
		for awaits(ctx, changed) {
			if _, err := c.teachersPlace(ctx, token, "student", id); err != nil {
				return
			}
		}
	})
	return nil
}
