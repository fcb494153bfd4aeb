package classroom

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"

	"molinete/internal/grade"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// Notice is how the class stands for one student. Their open pages get a whole one whenever it changes.
type Notice struct {
	Type string `json:"type"` // always "class"
	// Gone says that this browser is no longer signed in as the student.
	Gone  bool         `json:"gone,omitempty"`
	Name  string       `json:"name,omitempty"`
	Class string       `json:"class,omitempty"`
	Hand  bool         `json:"hand"`
	Hints []store.Hint `json:"hints"` // those not yet read
	// SentTo is the route that the teacher has sent everyone to. SentTurn changes each time that they do.
	SentTo   string `json:"sent_to,omitempty"`
	SentTurn int    `json:"sent_turn"`
	// Attempts are those at the assignment that the page is on.
	Attempts []Outcome `json:"attempts"`
	// Task is that assignment's [Assignment.TaskDigest].
	Task string `json:"task,omitempty"`
}

// Pending is the status of an attempt that has not been graded yet.
const Pending grade.Status = "pending"

// Outcome is an attempt as a reader is told of it.
type Outcome struct {
	ID         string       `json:"id"`
	Assignment string       `json:"assignment"`
	At         int64        `json:"at"`
	Status     grade.Status `json:"status"`
	Property   string       `json:"property,omitempty"`
	Label      string       `json:"label"` // in a word or two
	Text       string       `json:"text"`
	Near       bool         `json:"near,omitempty"` // as in [grade.Result]
}

// OutcomeOf puts an attempt into a language.
func OutcomeOf(a store.Attempt, lang i18n.Lang) Outcome {
	result := grade.Result{Status: Pending}
	_ = json.Unmarshal(a.Result, &result) // An attempt that waits for its grade has no result.
	outcome := OutcomeOfResult(result, lang)
	outcome.ID, outcome.Assignment, outcome.At = a.ID, a.AssignmentID, a.MadeAt
	return outcome
}

// OutcomeOfResult puts a judgement into a language.
func OutcomeOfResult(result grade.Result, lang i18n.Lang) Outcome {
	label := Label(result.Status, string(result.Property))
	return Outcome{Status: result.Status, Property: string(result.Property), Label: lang.Text(label), Text: result.Text[lang], Near: result.Near}
}

// Label says in a word or two how an attempt fared.
func Label(status grade.Status, property string) i18n.Message {
	if status == grade.Failed && property != "" {
		return i18n.M("classroom.fails-" + property)
	}
	if status == grade.DoesNotBuild {
		return i18n.M("classroom.fails-to-compile")
	}
	return i18n.M("classroom.status-" + string(status))
}

// StatusOf gives a stored attempt's status.
func StatusOf(a store.Attempt) grade.Status { return cmp.Or(grade.Status(a.Status), Pending) }

// Outcomes lists a student's attempts at one assignment, the oldest first.
func (s *School) Outcomes(ctx context.Context, student, assignment string, lang i18n.Lang) ([]Outcome, error) {
	outcomes := []Outcome{}
	if assignment == "" {
		return outcomes, nil
	}
	attempts, err := s.store.AttemptsOfStudent(ctx, student)
	for _, a := range attempts {
		if a.AssignmentID == assignment {
			outcomes = append(outcomes, OutcomeOf(a, lang))
		}
	}
	return outcomes, err
}

// NoticeFor gives the notice of the student whom a token signs in.
func (s *School) NoticeFor(ctx context.Context, token, assignment string, lang i18n.Lang) (Notice, error) {
	student, err := s.store.StudentByToken(ctx, token)
	if errors.Is(err, store.ErrNotFound) {
		return Notice{Type: "class", Gone: true}, nil
	} else if err != nil {
		return Notice{}, err
	}
	class, classErr := s.store.Class(ctx, student.ClassID)
	hints, hintsErr := s.store.Hints(ctx, student.ID)
	outcomes, err := s.Outcomes(ctx, student.ID, assignment, lang)
	task := ""
	if assignment != "" {
		if a, err := s.AssignmentFor(ctx, student, assignment); err == nil {
			task = a.TaskDigest()
		}
	}
	return Notice{
		Task: task, Type: "class", Name: student.Name, Class: class.Name, Hand: student.HandAt != 0, SentTo: class.SentTo, SentTurn: class.SentTurn,
		Hints: append([]store.Hint{}, slices.DeleteFunc(hints, func(h store.Hint) bool { return h.Read })...), Attempts: outcomes,
	}, errors.Join(classErr, hintsErr, err)
}
