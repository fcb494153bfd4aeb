package api

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"

	"molinete/internal/classroom/live"
	"molinete/internal/i18n"
	"molinete/internal/session"
	"molinete/internal/store"
	"molinete/web/templates"
)

// rosterInterval keeps a crowd that comes in at once from being told of each other one by one.
const rosterInterval = 300 * time.Millisecond

// personOf knows a teacher or a student on any machine, and anyone else by their browser.
func personOf(r *http.Request) live.Person {
	v := visitOf(r)
	if v.teacher.ID != "" {
		return live.Person{Secret: v.teacher.ID, Name: v.teacher.Name, Teacher: true}
	}
	return live.Person{Secret: cmp.Or(v.student.ID, "browser "+v.browser), Name: v.student.Name, Class: v.student.ClassID, Student: v.student.ID}
}

// createLive opens a live session on a run, with the caller as its host.
func (s *Server) createLive(w http.ResponseWriter, r *http.Request) error {
	doc, err := s.readDocumentToKeep(r)
	if err != nil {
		return err
	}
	program, run, err := session.Load(r.Context(), doc)
	if err != nil {
		return refused(err)
	} else if run == nil {
		return badSource(program, langOf(r))
	}
	id, err := s.rooms.Create(r.Context(), personOf(r), doc)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusCreated, map[string]string{"id": id, "url": s.link(r, live.Route(id))})
}

func (s *Server) livePage(w http.ResponseWriter, r *http.Request) error {
	id := chi.URLParam(r, "live")
	doc, class, err := s.rooms.Document(r.Context(), id)
	if errors.Is(err, store.ErrNotFound) {
		return &Error{CodeNotFound, i18n.M("live.ended")}
	} else if err != nil {
		return err
	}
	taught, _ := s.store.ClassOf(r.Context(), visitOf(r).teacher.ID, class) // Anyone else has no dashboard to go back to.
	opening := templates.LiveOpening(s.page(r), doc, id, s.link(r, live.Route(id)), taught)
	opening.Topic, opening.Title = session.Heading(doc, langOf(r))
	return render(w, r, templates.Workbench(s.page(r), opening))
}

// enterRoom tells a tab that comes back to a session which has ended, so that it stops trying.
func (c *client) enterRoom(r *http.Request, id string) (err error) {
	c.member, err = c.server.rooms.Enter(id, personOf(r))
	if errors.Is(err, store.ErrNotFound) {
		c.watching = true
		c.feeds = append(c.feeds, func(ctx context.Context) {
			_ = c.watcher.Post(ctx, live.Roster{Type: "live", Ended: true})
			<-ctx.Done()
		})
		return nil
	} else if err != nil {
		return err
	}
	c.session, c.feeds, c.undo = c.member.Session, append(c.feeds, c.feedRoster), append(c.undo, c.member.Leave)
	return nil
}

func (c *client) feedRoster(ctx context.Context) {
	changed, stop := c.member.Listen()
	defer stop()
	for awaits(ctx, changed) && c.watcher.Post(ctx, c.member.Roster()) == nil && awaits(ctx, time.After(rosterInterval)) {
	}
}

type roomArgs struct {
	Name, Member string
	Thread       int
}

var errNotLive = &Error{CodeBadRequest, i18n.M("live.not-live")}

func inRoom(do func(*live.Member, roomArgs) error) command {
	return taking(func(_ context.Context, c *client, args roomArgs) (any, error) {
		if c.member == nil {
			return nil, errNotLive
		}
		return nil, do(c.member, args)
	})
}

func endLiveCommand(ctx context.Context, c *client, _ []byte) (any, error) {
	if c.member == nil {
		return nil, errNotLive
	}
	class, err := c.member.End(ctx)
	c.server.school.News.Tell(class)
	return nil, err
}
