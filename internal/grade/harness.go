package grade

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/session/saved"
)

// markers are the harness's own means of watching. No open region may name them.
var markers = []string{
	"cs_request", "cs_enter", "cs_share", "cs_leave", "cs_limit", "noncritical", "possible", "assert", assertFailure, "NDEBUG",
}

// waysOut end a thread or the program, or take control from the harness. A region may use one only if the
// teacher's own regions do.
var waysOut = []string{
	"exit", "_exit", "_Exit", "quick_exit", "abort", "atexit", "pthread_exit", "thrd_exit", "pthread_cancel", "__cancel",
	"kill", "raise", "pthread_kill", "alarm", "__set_alarm", "signal", "sigaction", "__sigaction", "fork", "setjmp", "longjmp",
	"pthread_create", "thrd_create", "main",
}

// The ids of the messages for the rules on names.
const (
	ruleReserved  = "challenge.reserved"
	ruleForbidden = "challenge.forbidden"
	ruleProtected = "challenge.protected"
)

// harness is the teacher's side of a Fix: the fixed text, and what was learnt from it to hold students' regions to.
type harness struct {
	*Challenge
	layout   layout
	settings []setting
	plain    built           // the starting program, not optimised
	given    map[string]bool // the names that the teacher's regions use
	escaping []int           // not 0 for the regions that the teacher's own code jumps out of
}

func (c *Challenge) harness() (*harness, error) {
	l, err := c.cut(c.Program.Source)
	if err != nil {
		return nil, err
	}
	if len(l.open) == 0 {
		return nil, i18n.M("challenge.no-regions", "begin", BeginMark, "end", EndMark)
	}
	h := &harness{Challenge: c, layout: l, settings: settingsOf(l), given: map[string]bool{}}
	for i, region := range l.regions() {
		if err := screen(l.open[i], region.Begin, h.settings[i], h.give); err != nil {
			return nil, err
		}
	}
	if h.plain, err = h.build(l); err != nil {
		return nil, err
	}
	h.escaping, err = h.escapes(l)
	return h, err
}

func (h *harness) give(word string, line int) error {
	if slices.Contains(markers, word) {
		return refuse(line, "challenge.marker-in-region", "name", word)
	}
	h.given[word] = true
	return nil
}

// with gives the challenge's program with another text in its regions.
func (h *harness) with(l layout) saved.Document {
	doc := h.Program.WithTrace(nil, -1)
	doc.Source = l.text()
	return doc
}

func (h *harness) build(l layout) (built, error) {
	doc := h.with(l)
	doc.Optimise = false
	program, err := h.compile(doc)
	return built{program, l.regions()}, err
}

// splice puts a student's regions into the teacher's text, and says whether they had changed anything else.
func (h *harness) splice(text string) (spliced layout, strayed bool, err error) {
	theirs, err := h.cut(text)
	if err != nil {
		return spliced, false, err
	}
	if len(theirs.open) != len(h.layout.open) {
		return spliced, false, refuse(0, "challenge.marks-changed", "count", len(h.layout.open), "found", len(theirs.open))
	}
	return layout{h.layout.fixed, theirs.open}, !theirs.sameFixedText(h.layout), nil
}

// admit holds a spliced source to every rule that needs no run.
func (h *harness) admit(l layout) error {
	for i, region := range l.regions() {
		if err := screen(l.open[i], region.Begin, h.settings[i], h.judgeWord); err != nil {
			return h.preferCompilerTo(err, l)
		}
	}
	b, err := h.build(l)
	if err != nil {
		return err
	}
	if err := h.screenUses(b); err != nil {
		return err
	}
	escapes, err := h.escapes(l)
	if err != nil {
		return err
	}
	for i, line := range escapes {
		if line != 0 && h.escaping[i] == 0 {
			return refuse(line, "challenge.escapes")
		}
	}
	return h.screenReferences(b)
}

// preferCompilerTo lets the compiler explain a slip, such as a missing brace, that is no attempt on the harness.
func (h *harness) preferCompilerTo(broken error, l layout) error {
	if _, err := h.build(l); err != nil {
		return err
	}
	return broken
}

func (h *harness) judgeWord(word string, line int) error {
	rule := h.ruleAgainst(word)
	switch {
	case isInternal(word) && !h.given[word]:
		rule = ruleReserved
	case word == "rmw", word == "fence", word == "signal", word == "possible", word == "alarm", word == "raise":
		// These are likely names for a student's own things. The instructions show if they are more.
		if rule != ruleProtected {
			return nil
		}
	}
	if rule == "" {
		return nil
	}
	return refuse(line, rule, "name", word)
}

// ruleAgainst gives the rule that keeps a name out of the open regions, if there is one.
func (h *harness) ruleAgainst(name string) string {
	switch {
	case slices.Contains(h.Protected, name):
		return ruleProtected
	case slices.ContainsFunc(h.Forbidden, func(family string) bool {
		return name == family || strings.HasPrefix(name, strings.TrimSuffix(family, "_")+"_")
	}):
		return ruleForbidden
	case slices.Contains(markers, name), slices.Contains(waysOut, name) && !h.given[name]:
		return ruleReserved
	default:
		return ""
	}
}
