package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"molinete/internal/api/apierr"
	"molinete/internal/check"
	"molinete/internal/classroom"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/grade"
	"molinete/internal/hw"
	"molinete/internal/lang/c"
	"molinete/web/templates"
)

// startingPoint is the assignment that a form is about: a stored one, or a new one. That may begin ?from a scenario,
// or as a copy of another of the teacher's.
func (s *Server) startingPoint(r *http.Request, in scope) (a classroom.Assignment, err error) {
	if in.Assignment.ID != "" {
		return in.Assignment, nil
	}
	a.ClassID, a.Task.Kind = in.Class.ID, grade.Break
	from := r.URL.Query().Get("from")
	if scenario, known := catalog.Find(from); known {
		a.Title, a.Task.Properties = scenario.Title(langOf(r)), knownFailures(scenario)
		a.Task.Program = course.Document(scenario)
	} else if from != "" {
		in, err = s.school.TeachersScope(r.Context(), in.Teacher, classroom.Naming("assignment", from))
		a.Title, a.Instructions, a.Task = in.Assignment.Title, in.Assignment.Instructions, in.Assignment.Task
	}
	return a, err
}

// knownFailures lists the properties that a scenario is known to violate on its own machine.
func knownFailures(scenario *catalog.Scenario) []check.Property {
	return slices.DeleteFunc(slices.Clone(check.Properties), func(p check.Property) bool {
		return !slices.ContainsFunc(scenario.Checks, func(c catalog.Check) bool {
			return len(c.Flags) == 0 && c.Verdicts[string(p)] == string(check.Violated)
		})
	})
}

func (s *Server) assignmentForm(w http.ResponseWriter, r *http.Request, in scope) error {
	a, err := s.startingPoint(r, in)
	if err != nil {
		return err
	}
	return s.assignmentFormAfter(w, r, in, a, nil)
}

func (s *Server) assignmentFormAfter(w http.ResponseWriter, r *http.Request, in scope, a classroom.Assignment, failure error) error {
	earlier, _ := s.store.AssignmentsOfTeacher(r.Context(), in.Teacher.ID) // An error page would lose what was typed.
	form := s.formOf(r, failure)
	overtaken := errors.Is(failure, classroom.ErrFrozen) || a.Attempted && form.Get("action") == "copy"
	return writePage(w, r, form.Status, templates.AssignmentForm(s.page(r), in.Class, a, earlier, form.Problem, overtaken))
}

func (s *Server) saveAssignment(w http.ResponseWriter, r *http.Request, in scope) error {
	a, err := s.startingPoint(r, in)
	if err != nil {
		return err
	}
	if err := r.ParseForm(); err != nil {
		return apierr.New(apierr.BadRequest, "classroom.bad-form")
	}
	form := r.PostForm
	a.Title, a.Instructions = form.Get("title"), form.Get("instructions")
	a.DueAt, _ = strconv.ParseInt(form.Get("due"), 10, 64)
	action := form.Get("action")
	if action == "copy" {
		a.ID, a.Attempted, a.Published = "", false, false
	}
	// The form of an assignment that has an attempt sends no program, so one that does was opened before it.
	if stored := a.Task; !a.Attempted || form.Has("source") && action != "details" {
		readTask(form, &a.Task)
		if a.Attempted && !sameTask(stored, a.Task) {
			return s.assignmentFormAfter(w, r, in, a, classroom.ErrFrozen)
		}
	}
	wanted := a
	wanted.Published = a.Published || action == "publish"
	id, err := s.school.Assign(r.Context(), wanted)
	if err != nil && action == "copy" { // The form comes back as it was, with the same choice.
		a.ID, a.Attempted, a.Published = in.Assignment.ID, in.Assignment.Attempted, in.Assignment.Published
	}
	switch {
	case err != nil:
		return s.assignmentFormAfter(w, r, in, a, err)
	case action == "try":
		return s.redirect(w, r, "/teacher/assignments/"+id+"/try")
	default:
		return s.redirect(w, r, dashboardRoute(a.ClassID)+"?assignment="+id)
	}
}

// sameTask ignores the defaults that a form spells out.
func sameTask(a, b grade.Challenge) bool {
	spell := func(task grade.Challenge) []byte {
		task.Program.Machine = task.Program.Machine.WithDefaults()
		task.Properties, task.Models = slices.Sorted(slices.Values(task.Properties)), slices.Sorted(slices.Values(task.Models))
		encoded, _ := json.Marshal(task)
		return encoded
	}
	return bytes.Equal(spell(a), spell(b))
}

// readTask leaves alone what the form has no field for, such as a scenario's scene and scheduler.
func readTask(form url.Values, task *grade.Challenge) {
	*task = grade.Challenge{Kind: grade.Kind(form.Get("kind")), Program: task.Program}
	for _, name := range form["property"] {
		task.Properties = append(task.Properties, check.Property(name))
	}
	program, machine := &task.Program, &task.Program.Machine
	program.Source, program.Optimise = c.Decode([]byte(form.Get("source"))), form.Has("optimise")
	machine.Model, machine.Wake, machine.Spurious = hw.Model(form.Get("model")), engine.Wake(form.Get("wake")), form.Has("spurious")
	machine.Cores, _ = strconv.Atoi(form.Get("cores"))
	if task.Kind != grade.Fix {
		task.AllowStop = form.Has("allow-stop")
		return
	}
	for _, name := range form["required-model"] {
		task.Models = append(task.Models, hw.Model(name))
	}
	names := func(field string) []string {
		return strings.FieldsFunc(form.Get(field), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;*()", r) })
	}
	task.Forbidden, task.Protected = names("forbidden"), names("protected")
}

func (s *Server) changeAssignment(w http.ResponseWriter, r *http.Request, in scope) (err error) {
	switch action := r.PostFormValue("action"); action {
	case "publish", "hide":
		err = s.school.Publish(r.Context(), in.Assignment, action == "publish")
	case "delete":
		err = s.school.DeleteAssignment(r.Context(), in.Assignment)
	default:
		return errNoSuchAction
	}
	if err != nil {
		return err
	}
	return s.redirect(w, r, dashboardRoute(in.Class.ID)+"?assignment="+in.Assignment.ID)
}

// trialPage shows an assignment to its teacher as a student sees it.
func (s *Server) trialPage(w http.ResponseWriter, r *http.Request, in scope) error {
	return s.renderWorkbench(w, r, s.page(r), templates.AssignmentOpening(s.page(r), in.Assignment, true))
}

// tryAssignment grades a teacher's own solution, and keeps nothing.
func (s *Server) tryAssignment(w http.ResponseWriter, r *http.Request, in scope) error {
	work, err := readDocument(r)
	if err != nil {
		return err
	}
	if err := work.Validate(); err != nil {
		return err
	}
	result, err := s.school.Try(r.Context(), in.Teacher.ID, &in.Assignment.Task, work)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, judged{classroom.OutcomeOfResult(result, langOf(r)), result.Run})
}
