package api

import (
	"encoding/json"
	"net/http"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/i18n"
	"molinete/internal/session"
	"molinete/internal/session/saved"
)

// createSession stores a run for good, once it is known to compile and to replay.
func (s *Server) createSession(w http.ResponseWriter, r *http.Request) error {
	doc, err := s.readDocumentToKeep(r)
	if err != nil {
		return err
	}
	program, run, err := s.sessions.Load(r.Context(), doc)
	switch {
	case err != nil:
		return apierr.Refused(err)
	case run == nil:
		return badSource(program, langOf(r))
	case run.Divergence() != nil:
		return &apierr.Error{Code: apierr.BadRequest, Message: run.Divergence().Explain()}
	}
	doc.Version = saved.Version
	if len(doc.Moves) > 0 {
		doc.Moves = run.Moves().From(0) // each now has its note
	}
	encoded, err := json.Marshal(doc)
	if err != nil {
		return err
	}
	id, err := s.store.SaveShare(r.Context(), encoded)
	if err != nil {
		return err
	}
	w.Header().Set("Location", s.prefix+"/api/v1/sessions/"+id)
	return writeJSON(w, http.StatusCreated, map[string]string{"id": id, "url": s.link(r, "/s/"+id)})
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
func readDocument(r *http.Request) (saved.Document, error) {
	var doc saved.Document
	if err := readJSON(r, &doc); err != nil {
		return doc, err
	}
	if doc.Source == "" {
		return doc, apierr.New(apierr.BadRequest, "run.no-source")
	}
	return doc, nil
}

// badSource is the error for a program that does not compile.
func badSource(program *session.Program, lang i18n.Lang) error {
	return apierr.New(apierr.BadSource, "run.bad-source", "cause", program.FirstError().Text(lang))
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
