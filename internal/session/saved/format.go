package saved

// A format's version says how the machine behaved when the moves were made. Format 2 has the fields of format 1, but
// its machine has mended built-ins and more faults, so the same moves may do other things on it.

import (
	"cmp"

	"molinete/internal/lang/c"
	"molinete/internal/program"
)

// Version is the format of every new run.
const Version = 2

// formatNote stands for the note of a trace's first move. A client may put a trace into any document, even one that
// says it is of format 1 or says nothing, so the moves themselves must tell which machine they were found on.
const formatNote = "format 2"

// Format is the version that the document's moves were made in. A document with none is of the present format, and
// so is one that has rules and no version.
func (d Document) Format() int {
	if len(d.Moves) == 0 || d.Moves[0].afterSpace() == formatNote || d.Version == 0 && len(d.Rules) > 0 {
		return Version
	}
	return cmp.Or(d.Version, 1)
}

// SpecIn is [Document.Spec] for a machine that behaves as it did in a format. It is for replays: a check uses Spec.
func (d Document) SpecIn(format int) program.Spec {
	spec := d.Spec()
	if format != Version {
		spec.Format = format
	}
	return spec
}

// In gives the document with another version, and the same program.
func (d Document) In(format int) Document {
	d.Version, d.RulesOptional = format, d.RulesOptional || format != d.Version && d.ruleComments() == c.TolerateRules
	return d
}

// ruleComments lets a source of format 1 open whatever its comments say.
func (d Document) ruleComments() c.RuleComments {
	if d.RulesOptional || d.Version == 1 && c.MayStateRules(d.Sources()) {
		return c.TolerateRules
	}
	return c.HeedRules
}
