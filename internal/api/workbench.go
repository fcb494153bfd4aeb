package api

import (
	_ "embed"
	"encoding/json"
	"errors"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom/live"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/session/saved"
	"molinete/internal/store"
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

// workbench shows a program by itself, or with ?embed, for a frame in a course page.
func (s *Server) workbench(w http.ResponseWriter, r *http.Request, doc saved.Document, origin templates.Origin) error {
	page, opening := s.page(r), templates.Opening{Document: doc, Origin: origin, Embedded: r.URL.Query().Has("embed")}
	if opening.Embedded {
		allowFraming(w.Header())
		page.Viewer.Student, opening.Socket = "", "private"
	}
	return s.renderWorkbench(w, r, page, opening)
}

// allowFraming lets any course page frame an embedded run, which has no button that acts for the user.
func allowFraming(header http.Header) {
	const policy = "Content-Security-Policy"
	header.Set(policy, strings.Replace(header.Get(policy), "; frame-ancestors 'self'", "", 1))
}

// renderWorkbench adds the viewer's working copy, and where there is no title, that of the program.
func (s *Server) renderWorkbench(w http.ResponseWriter, r *http.Request, page templates.Page, opening templates.Opening) error {
	if opening.Title == "" {
		opening.Topic, opening.Title = s.sessions.Heading(opening.Document, page.Lang)
	}
	key, err := s.workKey(r, opening)
	if err != nil {
		return err
	}
	if opening.Work, err = s.workOn(r, key); err != nil {
		return err
	}
	return render(w, r, templates.Workbench(page, opening))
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
	return s.renderWorkbench(w, r, s.page(r), templates.LiveOpening(s.page(r), doc, id, s.link(r, live.Route(id)), taught))
}
