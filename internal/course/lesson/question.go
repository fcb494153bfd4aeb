package lesson

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
)

// Question is what a student predicts: a property's verdict, whether a label is possible, or the least value that a global can end with.
type Question struct {
	// Choices are the answers on offer.
	Choices []string

	property check.Property
	variable string
	label    string
	// written is the answer that the prose was written for. Only the tests read it: students get the checker's.
	written string
}

var questionForm = regexp.MustCompile(`^(?:least\((\w+)\)|([a-z-]+)|possible\("([^"]+)"\))=(\S+)$`)

func parseQuestion(line string, choices []string) (*Question, error) {
	match := questionForm.FindStringSubmatch(line)
	if match == nil {
		return nil, fmt.Errorf("%q is not PROPERTY=VERDICT, possible(LABEL)=BOOLEAN or least(VARIABLE)=VALUE", line)
	}
	q := &Question{Choices: choices, variable: match[1], property: check.Property(match[2]), label: match[3], written: match[4]}
	if q.label != "" {
		q.Choices = []string{"false", "true"}
	} else if q.variable == "" {
		if !slices.Contains(check.Properties, q.property) {
			return nil, fmt.Errorf("there is no property %q", q.property)
		}
		q.Choices = []string{string(check.Holds), string(check.Violated)}
	}
	if !slices.Contains(q.Choices, q.written) {
		return nil, fmt.Errorf("%q is not among the choices %q", q.written, q.Choices)
	}
	return q, nil
}

func (q *Question) ask() i18n.Message {
	if q.variable != "" {
		return i18n.M("lesson.ask-least", "variable", q.variable)
	}
	if q.label != "" {
		return i18n.M("lesson.ask-possible", "label", q.label)
	}
	return i18n.M("lesson.ask-" + string(q.property))
}

// Label words a choice. Each question about a property asks whether it can fail.
func (q *Question) Label(choice string, lang i18n.Lang) string {
	switch choice {
	case string(check.Holds), "false":
		return lang.T("lesson.choice-never")
	case string(check.Violated), "true":
		return lang.T("lesson.choice-can")
	default:
		return choice
	}
}

func (q *Question) properties() []check.Property {
	if q.property == "" {
		return []check.Property{}
	}
	return []check.Property{q.property}
}

// finding is what the checker says to a question.
type finding struct {
	choice  string // empty if it could not tell
	text    string
	outcome string // the one with the least value
	label   string // one that is possible
}

func (q *Question) find(result *jobs.Result, lang i18n.Lang) finding {
	report := result.Reports[lang]
	can, never := lang.T("lesson.found-can"), lang.T("lesson.found-never")
	least, outcome := q.least(result.Outcomes)
	switch answer := report.Properties[q.property]; {
	case q.variable != "" && report.Complete && outcome != "":
		text := lang.T("lesson.found-least", "variable", q.variable, "value", least)
		return finding{choice: strconv.FormatInt(least, 10), text: text, outcome: outcome}
	case q.label != "" && report.Possible[q.label]:
		return finding{choice: "true", text: can, label: q.label}
	case q.label != "" && report.Complete:
		return finding{choice: "false", text: never}
	case answer != nil && answer.Verdict == check.Violated:
		return finding{choice: string(check.Violated), text: can}
	case answer != nil && answer.Verdict == check.Holds:
		return finding{choice: string(check.Holds), text: never}
	default:
		return finding{text: lang.T("lesson.found-nothing")}
	}
}

func (q *Question) least(outcomes []json.RawMessage) (least int64, outcome string) {
	for _, written := range outcomes {
		var globals map[string]json.RawMessage
		var value int64
		if json.Unmarshal(written, &globals) != nil || json.Unmarshal(globals[q.variable], &value) != nil {
			continue
		}
		if outcome == "" || value < least {
			least, outcome = value, string(written)
		}
	}
	return least, outcome
}
