package api

import (
	"cmp"
	"net/http"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom/live"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/session/saved"
	"molinete/internal/store"
	"molinete/web/templates"
)

var errNoSuchAction = apierr.New(apierr.BadRequest, "classroom.no-such-action")

func dashboardRoute(class string) string { return "/teacher/classes/" + class }

func (s *Server) createClass(w http.ResponseWriter, r *http.Request, in scope) error {
	id, err := s.school.CreateClass(r.Context(), in.Teacher.ID, r.PostFormValue("name"))
	if err != nil {
		return s.classesPage(w, r, err)
	}
	return s.redirect(w, r, dashboardRoute(id))
}

func (s *Server) classView(r *http.Request, in scope) (templates.ClassView, error) {
	ledger, err := s.school.Ledger(in.Class.ID)
	return templates.ClassView{Class: in.Class, Ledger: ledger, Link: s.link(r, "/join/"+in.Class.LinkKey), JoinPage: s.link(r, "/join")}, err
}

func (s *Server) settingsPage(w http.ResponseWriter, r *http.Request, in scope) error {
	return s.settingsAfter(w, r, in, nil)
}

func (s *Server) settingsAfter(w http.ResponseWriter, r *http.Request, in scope, failure error) error {
	view, err := s.classView(r, in)
	teachers, teachersErr := s.store.ClassTeachers(r.Context(), in.Class.ID)
	students, studentsErr := s.store.Students(r.Context(), in.Class.ID)
	if err := cmp.Or(err, teachersErr, studentsErr); err != nil {
		return err
	}
	form := s.formOf(r, failure)
	return writePage(w, r, form.Status, templates.Settings(s.page(r), form, view, teachers, students))
}

func (s *Server) changeClass(w http.ResponseWriter, r *http.Request, in scope) (err error) {
	ctx, class, next := r.Context(), in.Class.ID, dashboardRoute(in.Class.ID)+"/settings"
	switch action := r.PostFormValue("action"); action {
	case "rename":
		err = s.school.RenameClass(ctx, class, r.PostFormValue("name"))
	case "open", "close":
		err = s.store.OpenClass(ctx, class, action == "open")
	case "code":
		err = s.school.ChangeCode(ctx, class)
	case "add-teacher":
		err = s.school.AddTeacher(ctx, class, r.PostFormValue("login"))
	case "remove-teacher":
		if err = s.school.RemoveTeacher(ctx, class, r.PostFormValue("teacher")); r.PostFormValue("teacher") == in.Teacher.ID {
			next = "/teacher"
		}
	case "delete":
		err, next = s.school.DeleteClass(ctx, class), "/teacher"
		s.rooms.Prune(ctx)
	default:
		return errNoSuchAction
	}
	if err != nil {
		return s.settingsAfter(w, r, in, err)
	}
	return s.redirect(w, r, next)
}

func (s *Server) changeStudent(w http.ResponseWriter, r *http.Request, in scope) (err error) {
	switch r.PostFormValue("action") {
	case "rename":
		err = s.school.RenameStudent(r.Context(), in.Student, r.PostFormValue("name"))
	case "code":
		err = s.school.ReissueCode(r.Context(), in.Student)
	case "merge":
		err = s.school.MergeNamesake(r.Context(), in.Student)
	case "remove":
		err = s.school.RemoveStudent(r.Context(), in.Student)
		s.rooms.Prune(r.Context())
	default:
		return errNoSuchAction
	}
	if err != nil {
		return s.settingsAfter(w, r, in, err)
	}
	return s.redirect(w, r, dashboardRoute(in.Class.ID)+"/settings#student-"+in.Student.ID)
}

// sendClass sends everyone to a scenario or an assignment, or to a live session of it that the teacher drives.
func (s *Server) sendClass(w http.ResponseWriter, r *http.Request, in scope) error {
	ctx, action := r.Context(), r.PostFormValue("action")
	var route string
	next := dashboardRoute(in.Class.ID)
	if action != "release" {
		to, doc, err := s.destination(r, in.Class.ID)
		if err != nil {
			return err
		}
		if route = to; action == "follow" {
			host := visit.Of(r).Person()
			host.Class, host.Student = in.Class.ID, ""
			id, err := s.rooms.Create(ctx, host, doc)
			if err != nil {
				return err
			}
			route, next = live.Route(id), live.Route(id)
		}
	}
	if err := s.school.Send(ctx, in.Class.ID, route); err != nil {
		return err
	}
	return s.redirect(w, r, next)
}

// destination is the page that a class is being sent to, with its program.
func (s *Server) destination(r *http.Request, class string) (route string, doc saved.Document, err error) {
	name := r.PostFormValue("to")
	if scenario, known := catalog.Find(name); known {
		return "/play/" + name, course.Document(scenario), nil
	}
	a, err := s.school.AssignmentFor(r.Context(), store.Student{ClassID: class}, name)
	return a.Route(), a.Task.Program, err
}
