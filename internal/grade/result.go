package grade

import (
	"errors"

	"molinete/internal/check"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/program"
	"molinete/internal/session/saved"
)

// Status is how an attempt fared. Only Solved is a pass.
type Status string

// The statuses.
const (
	Solved       Status = "solved"
	Failed       Status = "failed"
	Refused      Status = "refused" // it breaks a rule of the challenge
	DoesNotBuild Status = "compile"
	Undetermined Status = "unknown" // a limit was reached
)

// Result is the judgement of one attempt. It is plain data, to be stored as JSON.
type Result struct {
	Status Status `json:"status"`
	// Property is the one that the student broke, or that their fix violates. Model is where.
	Property check.Property `json:"property,omitempty"`
	Model    hw.Model       `json:"model,omitempty"`
	// Passed lists the models on which a fix held before it failed on Model.
	Passed []hw.Model `json:"passed,omitempty"`
	// Line is that of the compiler's error or of the broken rule, in the student's source.
	Line int `json:"line,omitempty"`
	// Near is whether a run that broke nothing ends in a loop, and the Text says why that one does not count.
	Near bool `json:"near,omitempty"`
	// Text says why, in each language.
	Text map[i18n.Lang]string `json:"text"`
	// Run is what was judged: the challenge's program with the student's moves, or with their regions and any
	// counterexample. It is nil if the work could not be put together with the challenge's program.
	Run *saved.Document `json:"run,omitempty"`
}

func verdict(status Status, sentences ...i18n.Message) Result {
	return Result{Status: status}.adding(sentences...)
}

// adding appends sentences to the text.
func (r Result) adding(sentences ...i18n.Message) Result {
	text := map[i18n.Lang]string{}
	for _, lang := range i18n.Languages {
		if text[lang] = r.Text[lang]; text[lang] != "" && len(sentences) > 0 {
			text[lang] += " "
		}
		text[lang] += lang.Sentences(sentences)
	}
	r.Text = text
	return r
}

// Unjudged is the result of an attempt that the judge itself could not finish.
func Unjudged() Result { return verdict(Undetermined, i18n.M("challenge.unjudged")) }

// refusal is a broken rule.
type refusal struct {
	line    int
	message i18n.Message
}

func refuse(line int, id string, namesAndValues ...any) error {
	return &refusal{line, i18n.M(id, append(namesAndValues, "line", line)...)}
}

func (r *refusal) Error() string { return r.message.Error() }
func (r *refusal) Unwrap() error { return r.message }

// resultOf turns an error of the student's source into its result.
func resultOf(err error) Result {
	message, known := errors.AsType[i18n.Message](err)
	if !known {
		return Unjudged()
	}
	result := verdict(DoesNotBuild, message)
	if broken, ok := errors.AsType[*refusal](err); ok {
		result.Status, result.Line = Refused, broken.line
	} else if failure, ok := errors.AsType[*compileError](err); ok {
		result.Line = failure.line
	} else if mistake, ok := errors.AsType[*program.SourceError](err); ok {
		result.Line = mistake.Line
	}
	return result
}
