package templates

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"molinete/internal/classroom"
	"molinete/internal/classroom/plain"
	"molinete/internal/grade"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// Form is what was typed into a page's form, with what was wrong with it.
type Form struct {
	url.Values
	Problem string
	Status  int // of the page that shows it
}

// ClassView is a class as its teacher sees it.
type ClassView struct {
	store.Class
	Ledger *classroom.Ledger
	// Link joins the class, and JoinPage is where its code is typed. Both are full addresses.
	Link, JoinPage string
}

func (c ClassView) route(rest string) string { return "/teacher/classes/" + c.ID + rest }

var localSite = regexp.MustCompile(`^\w+://(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])[:/]`)

// isLocal reports whether its links lead to whichever computer opens them.
func (c ClassView) isLocal() bool { return localSite.MatchString(c.JoinPage) }

// shown is the assignment whose tab is open: the one asked for, or else the last published. It is zero for "now".
func (c ClassView) shown(query url.Values) (shown classroom.Assignment) {
	asked := query.Get("assignment")
	for _, a := range c.Ledger.Assignments {
		if a.ID == asked {
			return a
		}
		if a.Published && asked != "now" {
			shown = a
		}
	}
	return shown
}

// listed is a student on a roll. Repeated says that another of their name joined before them.
type listed struct {
	store.Student
	Repeated bool
	key      string
}

// roll takes students in the order that they joined, and gives them by name.
func roll(students []store.Student) []listed {
	list, seen := make([]listed, len(students)), map[string]bool{}
	for i, student := range students {
		key := plain.Fold(student.Name)
		list[i], seen[key] = listed{student, seen[key], key}, true
	}
	slices.SortStableFunc(list, func(a, b listed) int { return strings.Compare(a.key, b.key) })
	return list
}

func formsHead(title string) Head {
	return Head{Title: title, Styles: []string{"classroom/common.css", "classroom/forms.css"}, Scripts: []string{"classroom/forms.js"}, Texts: []string{"teacher"}}
}

func stripHead(class string, scripts ...string) Head {
	return Head{
		Styles: []string{"classroom/common.css", "classroom/strips.css"}, Scripts: append([]string{"classroom/forms.js"}, scripts...),
		Texts: []string{"student", "live", "teacher"}, Class: class,
	}
}

// AssignmentOpening is the workbench of an assignment, for a student or as its teacher's trial.
func AssignmentOpening(p Page, a classroom.Assignment, trial bool) Opening {
	o := Opening{Document: a.Task.Program, Origin: FromScenario, Title: a.Title, Socket: "assignment=" + a.ID}
	o.Strip, o.Extra = assignmentStrip(p, a, trial), stripHead("titled task-"+string(a.Task.Kind), "classroom/assignment.js")
	if trial {
		o.Socket, o.TabOnly = "trial="+a.ID, true
	}
	return o
}

// LiveOpening is the workbench of a live session. Its class is taught by the viewer, or is zero.
func LiveOpening(p Page, doc saved.Document, id, link string, taught store.Class) Opening {
	strip := liveStrip(p, id, link, taught)
	return Opening{Document: doc, Origin: FromServer, Socket: "live=" + id, Strip: strip, Extra: stripHead("", "classroom/live.js")}
}

// Viewing says whose work a teacher is looking at. On the projector it has no Student.
type Viewing struct {
	Student store.Student
	Live    bool
	At      int64
	Outcome classroom.Outcome // zero unless it is an attempt
}

// ViewingOpening is the workbench on a student's work.
func ViewingOpening(p Page, doc saved.Document, v Viewing) Opening {
	o := Opening{Document: doc, Origin: FromLink, Socket: "private", TabOnly: true, Strip: viewingStrip(p, v), Extra: stripHead("")}
	if v.Live {
		o.Origin, o.Socket = FromServer, "watch="+v.Student.ID
	}
	return o
}

// tone is the class of the colour that goes with a status.
func tone(status grade.Status) string {
	switch status {
	case grade.Solved:
		return "holds"
	case grade.Failed, grade.Refused:
		return "violated"
	case grade.DoesNotBuild, grade.Undetermined:
		return "warning"
	default:
		return ""
	}
}

func isoTime(unix int64) string { return time.Unix(unix, 0).UTC().Format(time.RFC3339) }

// toType gives a link as short as a browser will take it.
func toType(link string) string { return strings.TrimPrefix(link, "http://") }
