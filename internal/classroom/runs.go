package classroom

import (
	"context"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// The limits on the runs that are kept for a student, besides their attempts.
const (
	KeptRuns     = 100
	KeptRunSteps = 5000
)

// KeepRun stores a run that a student is leaving, for the teacher to replay and for the student to carry on from.
// It is dated by its last change, so as not to hide what was submitted since. A failure is only logged, since the tab
// still has the work.
func (s *School) KeepRun(ctx context.Context, student, assignment string, doc saved.Document, changed time.Time) {
	if len(doc.Moves) > KeptRunSteps {
		doc.Moves, doc.Step, doc.LoopFrom = doc.Moves[:KeptRunSteps], nil, nil
	}
	run := store.Run{
		ID: store.NewID(), StudentID: student, AssignmentID: assignment, MadeAt: changed.Unix(), Scenario: doc.Scenario, Steps: len(doc.Moves),
	}
	encoded, err := json.Marshal(doc)
	if err == nil {
		err = s.store.AddRun(ctx, run, encoded, KeptRuns)
	}
	s.report("keeping a run", err)
}

// RunDocument gives a kept run.
func (s *School) RunDocument(ctx context.Context, id string) (doc saved.Document, err error) {
	encoded, err := s.store.RunDocument(ctx, id)
	if err == nil {
		err = json.Unmarshal(encoded, &doc)
	}
	return doc, err
}

// LatestWork gives what a student last typed, ran or submitted for an assignment, or with none, for anything.
// If there is nothing, its error is [store.ErrNotFound].
func (s *School) LatestWork(ctx context.Context, student store.Student, assignment string) (saved.Document, error) {
	if now := s.Presence.Of(student.ClassID, student.ID); now.Session != nil && (assignment == "" || now.Assignment == assignment) {
		return now.Work()
	}
	runs, err := s.store.Runs(ctx, student.ID)
	if err != nil {
		return saved.Document{}, err
	}
	attempts, err := s.store.AttemptsOfStudent(ctx, student.ID)
	if err != nil {
		return saved.Document{}, err
	}
	runs = slices.DeleteFunc(runs, func(r store.Run) bool { return assignment != "" && r.AssignmentID != assignment })
	attempts = slices.DeleteFunc(attempts, func(a store.Attempt) bool { return assignment != "" && a.AssignmentID != assignment })
	switch last := len(attempts) - 1; {
	case last >= 0 && (len(runs) == 0 || attempts[last].MadeAt > runs[0].MadeAt):
		work, _, err := s.AttemptDocuments(ctx, attempts[last].ID)
		return work, err
	case len(runs) > 0:
		return s.RunDocument(ctx, runs[0].ID)
	default:
		return saved.Document{}, store.ErrNotFound
	}
}

var (
	commentOrQuoted = regexp.MustCompile(`//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`)
	word            = regexp.MustCompile(`[\pL\pM]+`)
)

// Anonymous takes a student's name out of a document's comments and of its file's name. It still replays the same.
func Anonymous(doc saved.Document, name string) saved.Document {
	parts := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	hide := func(text string) string {
		return commentOrQuoted.ReplaceAllStringFunc(text, func(comment string) string {
			if comment[0] != '/' {
				return comment
			}
			return word.ReplaceAllStringFunc(comment, func(w string) string {
				if len(w) > 2 && slices.Contains(parts, strings.ToLower(w)) {
					return "…"
				}
				return w
			})
		})
	}
	if len(doc.Files) == 0 && doc.Name != doc.Scenario+".c" {
		doc.Name = ""
	}
	doc.Source, doc.Files = hide(doc.Source), slices.Clone(doc.Files)
	for i := range doc.Files {
		doc.Files[i].Text = hide(doc.Files[i].Text)
	}
	return doc
}
