package api

import (
	"encoding/json"
	"net/http"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom/live"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// createSession stores a run for good, once it is known to compile and to replay.
func (s *Server) createSession(w http.ResponseWriter, r *http.Request) error {
	doc, run, err := s.readRunToKeep(r)
	if err != nil {
		return err
	}
	if run.Divergence() != nil {
		return &apierr.Error{Code: apierr.BadRequest, Message: run.Divergence().Explain()}
	}
	if len(doc.Moves) > 0 {
		doc.Moves = run.Moves().From(0) // each now has its note
	}
	encoded, err := json.Marshal(doc)
	if err != nil {
		return err
	}
	ctx := r.Context()
	if visit.Of(r).SignedIn == (visit.SignedIn{}) {
		ctx = store.AsVisitor(ctx)
	}
	id, err := s.store.SaveShare(ctx, encoded)
	if err != nil {
		return err
	}
	w.Header().Set("Location", s.prefix+"/api/v1/sessions/"+id)
	return writeJSON(w, http.StatusCreated, map[string]string{"id": id, "url": s.link(r, "/s/"+id)})
}

// createLive opens a live session on a run, with the caller as its host.
func (s *Server) createLive(w http.ResponseWriter, r *http.Request) error {
	doc, _, err := s.readRunToKeep(r)
	if err != nil {
		return err
	}
	id, err := s.rooms.Create(r.Context(), visit.Of(r).Person(), doc)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusCreated, map[string]string{"id": id, "url": s.link(r, live.Route(id))})
}

func (s *Server) getSession(w http.ResponseWriter, r *http.Request) error {
	stored, err := s.store.Share(r.Context(), chi.URLParam(r, "id"))
	if err != nil {
		return err
	}
	write(w, http.StatusOK, "application/json", append(stored, '\n'))
	return nil
}

// readDocument reads a saved run from the request's body.
func readDocument(r *http.Request) (doc saved.Document, err error) {
	if err = readJSON(r, &doc); err == nil && doc.Source == "" {
		err = apierr.New(apierr.BadRequest, "run.no-source")
	}
	return doc, err
}

// readDocumentToKeep is readDocument for one that will be stored.
func (s *Server) readDocumentToKeep(r *http.Request) (saved.Document, error) {
	doc, err := readDocument(r)
	if err == nil && visit.Of(r).SignedIn == (visit.SignedIn{}) {
		err = s.store.RoomForVisitors(r.Context())
	}
	if err != nil {
		return doc, err
	}
	return doc, s.meter.Store(visit.Of(r).User, r.Body)
}

// readRunToKeep is readDocumentToKeep for a program that must compile. It replays the moves, and fills in their format.
func (s *Server) readRunToKeep(r *http.Request) (saved.Document, *history.Run, error) {
	doc, err := s.readDocumentToKeep(r)
	if err != nil {
		return doc, nil, err
	}
	program, run, err := s.sessions.Load(r.Context(), doc)
	if err == nil && run == nil {
		err = apierr.New(apierr.BadSource, "run.bad-source", "cause", program.FirstError().Text(langOf(r)))
	} else if err == nil {
		doc = doc.In(program.Document.Version)
	}
	return doc, run, apierr.Refused(err)
}
