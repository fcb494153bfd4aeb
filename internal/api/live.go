package api

import (
	"errors"
	"net/http"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom/live"
	"molinete/internal/store"
	"molinete/web/templates"
)

// createLive opens a live session on a run, with the caller as its host.
func (s *Server) createLive(w http.ResponseWriter, r *http.Request) error {
	doc, err := s.readDocumentToKeep(r)
	if err != nil {
		return err
	}
	program, run, err := s.sessions.Load(r.Context(), doc)
	if err != nil {
		return apierr.Refused(err)
	} else if run == nil {
		return badSource(program, langOf(r))
	}
	id, err := s.rooms.Create(r.Context(), visit.Of(r).Person(), doc)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusCreated, map[string]string{"id": id, "url": s.link(r, live.Route(id))})
}

func (s *Server) livePage(w http.ResponseWriter, r *http.Request) error {
	id := chi.URLParam(r, "live")
	doc, class, err := s.rooms.Document(r.Context(), id)
	if errors.Is(err, store.ErrNotFound) {
		return apierr.New(apierr.NotFound, "live.ended")
	} else if err != nil {
		return err
	}
	taught, _ := s.store.ClassOf(r.Context(), visit.Of(r).Teacher.ID, class) // Anyone else has no dashboard to go back to.
	opening := templates.LiveOpening(s.page(r), doc, id, s.link(r, live.Route(id)), taught)
	opening.Topic, opening.Title = s.sessions.Heading(doc, langOf(r))
	return render(w, r, templates.Workbench(s.page(r), opening))
}
