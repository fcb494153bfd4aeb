package api

import (
	"cmp"
	"net/http"
	"time"

	"molinete/internal/classroom"
	"molinete/internal/classroom/board"
	"molinete/internal/course/catalog"
	"molinete/internal/store"
	"molinete/web/templates"
)

func (s *Server) dashboardPage(w http.ResponseWriter, r *http.Request, in scope) error {
	view, err := s.classView(r, in)
	if err != nil {
		return err
	}
	return render(w, r, templates.Dashboard(s.page(r), view))
}

// board is asked for about once a second, so however fast the class steps, a dashboard costs the same.
func (s *Server) board(w http.ResponseWriter, r *http.Request, in scope) error {
	ledger, err := s.school.Ledger(in.Class.ID)
	if err != nil {
		return err
	}
	class := board.Class{Ledger: ledger, Now: time.Now(), Lang: langOf(r)}
	class.Present, class.Began = s.school.Presence.Class(in.Class.ID)
	drawn := class.Draw(r.FormValue("assignment"))
	if drawn.Mistake != nil {
		example, err := s.store.Attempt(r.Context(), drawn.Mistake.Attempt)
		if err != nil {
			return err
		}
		drawn.Mistake.Text = classroom.OutcomeOf(example, class.Lang).Text
	}
	return writeJSON(w, http.StatusOK, drawn)
}

// keptRun is an earlier run in a list.
type keptRun struct {
	ID    string `json:"id"`
	At    int64  `json:"at"`
	Title string `json:"title"`
	Steps int    `json:"steps"`
}

// draft is what a student has typed and not run.
type draft struct {
	Source    string `json:"source"`
	ErrorLine int    `json:"error_line,omitempty"`
}

// studentDetail gives a student's attempts at one assignment, with all their runs and hints, and any draft.
func (s *Server) studentDetail(w http.ResponseWriter, r *http.Request, in scope) error {
	attempts, attemptsErr := s.school.Outcomes(r.Context(), in.Student.ID, r.FormValue("assignment"), langOf(r))
	runs, runsErr := s.store.Runs(r.Context(), in.Student.ID)
	hints, hintsErr := s.store.Hints(r.Context(), in.Student.ID)
	ledger, ledgerErr := s.school.Ledger(in.Class.ID)
	if err := cmp.Or(attemptsErr, runsErr, hintsErr, ledgerErr); err != nil {
		return err
	}
	listed := []keptRun{}
	for _, run := range runs {
		title := langOf(r).T("dashboard.own-program")
		if scenario, known := catalog.Find(run.Scenario); known {
			title = scenario.Title(langOf(r))
		}
		for _, a := range ledger.Assignments {
			if a.ID == run.AssignmentID {
				title = a.Title
			}
		}
		listed = append(listed, keptRun{run.ID, run.MadeAt, title, run.Steps})
	}
	detail := map[string]any{"attempts": attempts, "runs": listed, "hints": append([]store.Hint{}, hints...)}
	if now := s.school.Presence.Of(in.Class.ID, in.Student.ID); now.Draft != nil {
		detail["draft"] = draft{now.Draft.Source, now.ErrorLine}
	}
	return writeJSON(w, http.StatusOK, detail)
}

func (s *Server) sendHint(w http.ResponseWriter, r *http.Request, in scope) error {
	var body struct{ Text string }
	if err := readJSON(r, &body); err != nil {
		return err
	}
	return done(w, s.school.SendHint(r.Context(), in.Student, body.Text))
}
