// Package grade judges the two kinds of exercise: "break it", in which a student schedules the threads until a
// property fails, and "fix it", in which they edit a program's open regions until properties hold.
//
// It needs no class and no database. Nothing that a student sends is trusted but their moves, or the text of their
// open regions: everything else comes from the challenge's own copy. docs/teaching.md gives the rules.
package grade

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/program"
	"molinete/internal/session/saved"
)

// Kind says what the student has to do.
type Kind string

// The kinds of challenge.
const (
	Break Kind = "break"
	Fix   Kind = "fix"
)

// Challenge is an exercise. It is stored as JSON, so its fields may be added to but not changed.
type Challenge struct {
	Kind Kind `json:"kind"`
	// Program is what the student starts from, with its machine. For Fix, its main file has the open regions.
	Program saved.Document `json:"program"`
	// Properties are those to break (any one will do), or those that must all hold.
	Properties []check.Property `json:"properties"`

	// AllowStop lets the run of a Break stop a thread for good.
	AllowStop bool `json:"allow_stop,omitempty"`

	// Models are the memory models on which a Fix must hold. With none, it is the program's own.
	Models []hw.Model `json:"models,omitempty"`
	// Forbidden names calls that a Fix may not use. "pthread_mutex" stands for every pthread_mutex_… too, "rmw" for
	// every atomic read-modify-write and "fence" for every fence.
	Forbidden []string `json:"forbidden,omitempty"`
	// Protected names variables that the open regions may not touch.
	Protected []string `json:"protected,omitempty"`

	yield func()
}

// Yielding gives a copy whose compiling and searching call yield often, as in [program.Host].
func (c Challenge) Yielding(yield func()) *Challenge {
	c.yield = yield
	return &c
}

func (c *Challenge) spec(doc saved.Document) program.Spec {
	spec := doc.Spec()
	spec.Host.Yield = c.yield
	return spec
}

// Limits bound one judgement. A zero field has the checker's default.
type Limits struct {
	Timeout time.Duration
	Memory  int // bytes
}

// Judge grades a student's document against a valid challenge.
func (c *Challenge) Judge(ctx context.Context, work saved.Document, limits Limits) Result {
	limits.Timeout = cmp.Or(limits.Timeout, check.DefaultTimeout)
	if c.Kind == Break {
		ctx, cancel := context.WithTimeout(ctx, limits.Timeout)
		defer cancel()
		return c.judgeBreak(ctx, work)
	}
	return c.judgeFix(ctx, work.Source, limits)
}

// Validate reports whether the challenge is well made, without searching. Its error is, or wraps, an [i18n.Message].
func (c *Challenge) Validate() error {
	if c.Kind != Break && c.Kind != Fix {
		return i18n.M("challenge.no-kind")
	}
	if err := cmp.Or(c.Program.Validate(), c.validateLists()); err != nil {
		return err
	}
	start, err := c.boot(c.Program)
	if err != nil {
		return err
	}
	for _, p := range c.Properties {
		if marker := markerFor[p]; marker != "" && !start.Program().Calls(marker) {
			return i18n.M("challenge.lacks-marker", "property", p.Title(), "marker", marker)
		}
	}
	if c.Kind == Fix {
		_, err = c.harness()
	}
	return err
}

// markerFor is the call without which a property says nothing.
var markerFor = map[check.Property]string{
	check.Assertions: assertFailure, check.Exclusion: "cs_enter", check.Progress: "cs_request", check.StarvationFree: "cs_request",
}

const maxNameBytes = 100

var identifier = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)

func (c *Challenge) validateLists() error {
	if len(c.Properties) == 0 {
		return i18n.M("challenge.no-properties")
	}
	for _, p := range c.Properties {
		if !slices.Contains(check.Properties, p) {
			return i18n.M("challenge.bad-name", "name", string(p))
		}
	}
	for _, model := range c.Models {
		if err := (engine.Config{Model: model}).Validate(); err != nil {
			return err
		}
	}
	for _, name := range slices.Concat(c.Forbidden, c.Protected) {
		if len(name) > maxNameBytes || !identifier.MatchString(name) {
			return i18n.M("challenge.bad-name", "name", name)
		}
	}
	return nil
}

// Rehearse searches a valid challenge for signs that it is pointless: a Break that cannot be broken, or a Fix that
// passes untouched. Its error is an [i18n.Message].
func (c *Challenge) Rehearse(ctx context.Context, limits Limits) error {
	if c.Kind == Fix {
		if c.Judge(ctx, c.Program, limits).Status == Solved {
			return i18n.M("challenge.already-fixed")
		}
		return nil
	}
	start, err := c.boot(c.Program)
	if err != nil {
		return err
	}
	report := check.Run(ctx, start, check.Options{Properties: c.Properties, Timeout: limits.Timeout, Memory: limits.Memory})
	for _, p := range report.Asked {
		if result := report.Results[p]; result.Verdict == check.NotApplicable {
			return result.Summary[0]
		}
	}
	if !c.AllowStop && !report.Has(check.Violated) && !report.Has(check.Unknown) {
		return unbreakable(check.Run(ctx, start, check.Options{Timeout: limits.Timeout, Memory: limits.Memory}))
	}
	return nil
}

// unbreakable offers the properties that a search of them all has broken.
func unbreakable(all *check.Report) error {
	broken := slices.DeleteFunc(slices.Clone(all.Asked), func(p check.Property) bool { return all.Results[p].Verdict != check.Violated })
	if len(broken) == 0 {
		return i18n.M("challenge.unbreakable")
	}
	return i18n.M("challenge.break-instead", "unbreakable", i18n.M("challenge.unbreakable"), "properties", titles(broken))
}

// Goal says in a few sentences what the student has to do.
func (c *Challenge) Goal() []i18n.Message {
	if c.Kind == Break {
		goal := []i18n.Message{i18n.M("challenge.goal-break", "count", len(c.Properties), "properties", titles(c.Properties))}
		if slices.ContainsFunc(c.Properties, needsLoop) {
			goal = append(goal, i18n.M("challenge.goal-loop"))
		}
		if c.AllowStop {
			goal = append(goal, i18n.M("challenge.goal-stop"))
		}
		return goal
	}
	var models i18n.List
	for _, model := range c.models() {
		models = append(models, ModelName(model))
	}
	goal := []i18n.Message{i18n.M("challenge.goal-fix", "properties", titles(c.Properties), "models", models)}
	if len(c.Forbidden) > 0 {
		goal = append(goal, i18n.M("challenge.goal-forbidden", "names", listOf(c.Forbidden)))
	}
	if len(c.Protected) > 0 {
		goal = append(goal, i18n.M("challenge.goal-protected", "names", listOf(c.Protected)))
	}
	return goal
}

// ModelName is a memory model's short name.
func ModelName(model hw.Model) i18n.Message { return i18n.M("challenge.model-" + string(model)) }

func (c *Challenge) models() []hw.Model {
	if len(c.Models) == 0 {
		return []hw.Model{c.Program.Machine.WithDefaults().Model}
	}
	return c.Models
}

func titles(properties []check.Property) (list i18n.List) {
	for _, p := range properties {
		list = append(list, i18n.M("challenge.quoted", "name", p.Title()))
	}
	return list
}

func listOf(names []string) (list i18n.List) {
	for _, name := range names {
		list = append(list, name)
	}
	return list
}

// compileError is a source that does not compile.
type compileError struct {
	line    int
	message i18n.Message
}

func (e *compileError) Error() string { return e.Unwrap().Error() }

func (e *compileError) Unwrap() error {
	return i18n.M("challenge.does-not-compile", "line", e.line, "error", e.message)
}

func (c *Challenge) compile(doc saved.Document) (*isa.Program, error) {
	program, diagnostics := c.spec(doc).CompileShared()
	if program == nil {
		last := diagnostics[len(diagnostics)-1]
		return nil, &compileError{last.Line, last.Message}
	}
	return program, nil
}

func (c *Challenge) boot(doc saved.Document) (*engine.Machine, error) {
	program, err := c.compile(doc)
	if err != nil {
		return nil, err
	}
	return c.spec(doc).Start(program, nil)
}
