package api

import (
	_ "embed"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/session/saved"
	"molinete/web/templates"
)

//go:embed playground.c.txt
var starterProgram string

// playground opens the editor on a small program to start from.
func (s *Server) playground(w http.ResponseWriter, r *http.Request) error {
	source := "// " + langOf(r).T("run.starter-comment") + "\n" + starterProgram
	return s.workbench(w, r, saved.Document{Source: source}, templates.FromPlayground)
}

func (s *Server) playScenario(w http.ResponseWriter, r *http.Request) error {
	scenario, known := catalog.Find(chi.URLParam(r, "scenario"))
	if !known {
		return apierr.ErrNotFound
	}
	return s.workbench(w, r, course.Document(scenario), templates.FromScenario)
}

// sharedRun opens a copy of what was shared, so nothing done there changes the link.
func (s *Server) sharedRun(w http.ResponseWriter, r *http.Request) error {
	stored, err := s.store.Share(r.Context(), chi.URLParam(r, "id"))
	if err != nil {
		return err
	}
	var doc saved.Document
	if err := json.Unmarshal(stored, &doc); err != nil {
		return err
	}
	return s.workbench(w, r, doc, templates.FromLink)
}

func (s *Server) workbench(w http.ResponseWriter, r *http.Request, doc saved.Document, origin templates.Origin) error {
	opening := templates.Opening{Document: doc, Origin: origin, Embedded: r.URL.Query().Has("embed")}
	opening.Topic, opening.Title = s.sessions.Heading(doc, langOf(r))
	page := s.page(r)
	if opening.Embedded {
		allowFraming(w.Header())
		page.Viewer.Student, opening.Socket = "", "private"
	}
	return render(w, r, templates.Workbench(page, opening))
}

// allowFraming lets any course page frame an embedded run, which has no button that acts for the user.
func allowFraming(header http.Header) {
	const policy = "Content-Security-Policy"
	header.Set(policy, strings.Replace(header.Get(policy), "; frame-ancestors 'self'", "", 1))
}
