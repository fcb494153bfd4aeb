package shrink

import (
	"cmp"
	"slices"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/program"
)

// Culprits is what keeps a check from finishing.
type Culprits struct {
	Summary []i18n.Message
	Sizes   []Size   // the likeliest first; with none, there is nothing to shrink
	Endless []string // variables that grow without end, which no size bounds
}

// Blame names the culprits from the source and its report, with no further search. It is nil unless [Needed].
func Blame(source program.Spec, report *check.Report) *Culprits {
	const mostNamed = 3
	if !Needed(report) {
		return nil
	}
	s, c := survey(source), &Culprits{}
	c.Endless, c.Summary = s.endless(report)
	var names i18n.List
	c.Sizes, names = s.weightiest(mostNamed)
	if len(names) > 0 {
		c.Summary = append(c.Summary, i18n.M("shrink.blame", "sizes", names, "count", len(names)))
	}
	for _, g := range report.Growth {
		if !slices.Contains(c.Endless, g.Variable) {
			c.Summary = append(c.Summary, i18n.M("shrink.growth", "name", variableName(g), "count", g.Values))
		}
	}
	return c
}

// NameSizes names the chief sizes of a program, with their values.
func NameSizes(source program.Spec) i18n.List {
	const mostNamed = 6
	_, names := survey(source).weightiest(mostNamed)
	return names
}

func (s *sizes) weightiest(most int) (found []Size, names i18n.List) {
	parameters := slices.Clone(s.parameters)
	slices.SortStableFunc(parameters, func(a, b *parameter) int { return cmp.Compare(b.weight(), a.weight()) })
	for _, k := range parameters[:min(len(parameters), most)] {
		size := s.sizeOf(k.chief(), 0)
		id := "shrink.name"
		switch {
		case size.Kind != "":
			id = "shrink." + string(size.Kind)
		case size.Name == "":
			id = "shrink.literal"
		case size.Line == 0:
			id = "shrink.argument"
		}
		name := i18n.M(id, "name", size.Name, "value", size.From, "line", size.Line)
		found, names = append(found, size), append(names, name)
	}
	return found, names
}

// weight is a rough guess at the states that a parameter is worth: each thread multiplies them.
func (k *parameter) weight() int64 {
	if k.threads {
		return 1 << (2 * min(k.value, 20))
	}
	return k.value
}

func variableName(g check.Growth) any {
	if g.Function == "" {
		return g.Variable
	}
	return i18n.M("shrink.local-of", "name", g.Variable, "function", g.Function)
}

// CulpritsDocument is Culprits in one language, as JSON has it.
type CulpritsDocument struct {
	Summary string   `json:"summary"`
	Sizes   []Size   `json:"sizes,omitempty"`
	Endless []string `json:"endless,omitempty"`
}

// In puts the culprits into a language.
func (c *Culprits) In(language i18n.Lang) *CulpritsDocument {
	return &CulpritsDocument{Summary: language.Sentences(c.Summary), Sizes: c.Sizes, Endless: c.Endless}
}
