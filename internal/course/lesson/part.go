package lesson

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"molinete/internal/check"
	"molinete/internal/course/catalog"
	"molinete/internal/grade"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
)

// Kind says what a part asks of the student.
type Kind string

// The kinds of goal.
const (
	Predict Kind = "predict"
	Break   Kind = "break"
	Fix     Kind = "fix"
)

// Part is one scenario with one goal.
type Part struct {
	Name     string
	Lesson   *Lesson
	Scenario *catalog.Scenario
	Kind     Kind
	// Program is what the workbench opens.
	Program saved.Document
	Texts   map[i18n.Lang]*Text

	// Question is the goal of a Predict, and Challenge that of the other kinds.
	Question  *Question
	Challenge *grade.Challenge
	// Solution is a source that solves a Fix.
	Solution string

	lostUpdate bool
	claims     []catalog.Check
}

// partSettings is one [[part]] of a lesson.toml.
type partSettings struct {
	Name, Scenario, Flags string
	Claims                []string

	Predict string
	Choices []string

	Break      []check.Property
	LostUpdate bool `toml:"lost_update"`

	Fix       []check.Property
	Models    []hw.Model
	Forbidden []string
	Region    []region
}

func (s partSettings) build(l *Lesson) (*Part, error) {
	scenario, known := catalog.Find(s.Scenario)
	if !known {
		return nil, fmt.Errorf("there is no scenario %q", s.Scenario)
	}
	p := &Part{Name: cmp.Or(s.Name, s.Scenario), Lesson: l, Scenario: scenario, lostUpdate: s.LostUpdate}
	if l.Part(p.Name) != nil {
		return nil, fmt.Errorf("another part has the name %q", p.Name)
	}
	for _, line := range s.Claims {
		claim, err := catalog.ParseCheck(line)
		if err != nil {
			return nil, err
		}
		p.claims = append(p.claims, claim)
	}
	var err error
	if p.Program, err = programOf(scenario, s.Flags); err != nil {
		return nil, err
	}
	return p, s.setGoal(p)
}

func (s partSettings) setGoal(p *Part) (err error) {
	switch predicts, breaks, fixes := s.Predict != "", len(s.Break) > 0, len(s.Fix) > 0; {
	case predicts && !breaks && !fixes:
		p.Kind = Predict
		p.Question, err = parseQuestion(s.Predict, s.Choices)
	case breaks && !predicts && !fixes:
		p.Kind = Break
		p.Challenge = &grade.Challenge{Kind: grade.Break, Program: p.Program, Properties: s.Break}
	case fixes && !predicts && !breaks:
		p.Kind = Fix
		p.Program.Source, p.Solution, err = openRegions(p.Program.Source, s.Region)
		p.Challenge = &grade.Challenge{
			Kind: grade.Fix, Program: p.Program, Properties: s.Fix, Models: s.Models, Forbidden: s.Forbidden,
		}
	default:
		err = errors.New("it needs exactly one of predict, break and fix")
	}
	return err
}

// Key names the part among those of all lessons. Progress is stored under it.
func (p *Part) Key() string { return p.Lesson.Name + "/" + p.Name }

// Route is the part's page.
func (p *Part) Route() string { return "/lessons/" + p.Key() }

// Next is the part that follows in the course, or nil at its end.
func (p *Part) Next() *Part {
	if at := slices.Index(p.Lesson.Parts, p) + 1; at < len(p.Lesson.Parts) {
		return p.Lesson.Parts[at]
	}
	if p.Lesson.Number < len(All()) {
		return All()[p.Lesson.Number].Parts[0]
	}
	return nil
}

// plainGoals say in everyday words what breaking a property looks like.
var plainGoals = map[check.Property]string{
	check.Assertions: "lesson.goal-assert", check.Exclusion: "lesson.goal-crowd",
	check.FaultFree: "lesson.goal-crash", check.DeadlockFree: "lesson.goal-deadlock",
}

// Goal states the goal. It is made from what is judged, so the two cannot differ.
func (p *Part) Goal() []i18n.Message {
	switch {
	case p.Kind == Predict:
		return []i18n.Message{p.Question.ask()}
	case p.Kind == Fix:
		return p.fixGoal()
	case p.lostUpdate:
		return []i18n.Message{i18n.M("lesson.goal-lose")}
	case len(p.Challenge.Properties) == 1 && plainGoals[p.Challenge.Properties[0]] != "":
		return []i18n.Message{i18n.M(plainGoals[p.Challenge.Properties[0]])}
	default:
		return p.Challenge.Goal()
	}
}

// fixGoal leaves the memory model to the part's pills, and spells out the families of forbidden names.
func (p *Part) fixGoal() []i18n.Message {
	goal := []i18n.Message{i18n.M("lesson.goal-fix", "properties", titles(p.Challenge.Properties))}
	var forbidden i18n.List
	for _, name := range p.Challenge.Forbidden {
		if id := "lesson.family-" + name; i18n.Has(id) {
			forbidden = append(forbidden, i18n.M(id))
		} else {
			forbidden = append(forbidden, name)
		}
	}
	if len(forbidden) > 0 {
		goal = append(goal, i18n.M("lesson.goal-forbidden", "names", forbidden))
	}
	return goal
}

func titles(properties []check.Property) (list i18n.List) {
	for _, property := range properties {
		list = append(list, property.Title())
	}
	return list
}

// Brief is the part's prose for an assignment, where it stands without the parts before it.
func (p *Part) Brief(lang i18n.Lang) string {
	return lang.T("lesson.brief", "number", p.Lesson.Number, "title", p.Lesson.Title[lang], "text",
		strings.ReplaceAll(p.Texts[lang].Body.Plain(), "\n\n", " "))
}

// Models are the memory models that the goal is judged on.
func (p *Part) Models() []hw.Model {
	if p.Challenge == nil || len(p.Challenge.Models) == 0 {
		return []hw.Model{p.Program.Machine.WithDefaults().Model}
	}
	return p.Challenge.Models
}
