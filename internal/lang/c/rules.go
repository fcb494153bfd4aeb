package c

import (
	"slices"
	"sort"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/rules"
	"molinete/internal/lang/diag"
)

// Compile builds a prepared program. Each .c file is a translation unit, and the others are there to be included;
// if no name ends in .c, the first file is the unit. The program is nil exactly when there is an error, which is
// then the last diagnostic. Compile never panics, and is safe for concurrent use.
func Compile(files []isa.File, o Options) (*isa.Program, []diag.Diagnostic) {
	first := &compilation{options: o}
	program, diagnostics := first.compile(files)
	if program != nil || first.rules == nil {
		return program, diagnostics
	}
	// The rules' text at the end of a unit can mislead the explanation of an error, as that of a brace left open. So
	// an error counts as theirs only if the program compiles without them.
	o.Comments, o.Rules = IgnoreRules, nil
	program, warnings := (&compilation{options: o}).compile(files)
	if program == nil {
		return nil, warnings
	}
	problem := diagnostics[len(diagnostics)-1]
	if first.unparsed {
		problem = first.unparsedRule(files)
	}
	problem = first.rules.Blame(problem)
	if problem.Warning = first.options.Comments == TolerateRules && len(first.options.Rules) == 0; !problem.Warning {
		program = nil
	}
	return program, append(slices.Clip(warnings), problem)
}

// unparsedRule finds the first rule that does not parse, by trial: the parser's explanations are for whole statements.
func (c *compilation) unparsedRule(files []isa.File) diag.Diagnostic {
	rule := c.rules.Rules[sort.Search(len(c.rules.Rules)-1, func(last int) bool {
		trial := &compilation{options: c.options, mostRules: last + 1}
		trial.compile(files)
		return trial.unparsed
	})]
	return *rule.File.Error(rule.Start, i18n.M("rule.not-an-expression"))
}

// RuleComments says what is made of the "// rule:" comments of a source.
type RuleComments uint8

// The ways to take them.
const (
	HeedRules RuleComments = iota
	// TolerateRules is for a source that may be older than rules. If one does not compile, there is a warning and no rule.
	TolerateRules
	IgnoreRules
)

// MayStateRules reports whether some file has what looks like the comment of a rule.
func MayStateRules(files []isa.File) bool {
	return slices.ContainsFunc(files, func(f isa.File) bool { return rules.MayBeIn(f.Text) })
}

func (c *compilation) readRules() {
	switch {
	case c.options.Format1:
	case c.options.Comments == IgnoreRules:
		c.rules = rules.Read(nil, c.options.Rules)
	default:
		c.rules = rules.Read(c.files, c.options.Rules)
	}
	if c.mostRules > 0 {
		c.rules.Rules = c.rules.Rules[:c.mostRules]
	}
}
