package check

// The verdict of each rule. States and steps refute a rule or meet it (space/rules.go, which also argues that the
// shortcuts hide neither), and paths violate liveness and overtaking (cycles/rules.go). As for a property, nothing is
// claimed until it has been replayed on an ordinary machine.

import (
	"context"
	"slices"

	"molinete/internal/check/cycles"
	"molinete/internal/check/explain"
	"molinete/internal/check/property"
	"molinete/internal/check/space"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// RuleResult is the answer for one rule. If it is violated it has a Trace, unless it is a "possible" that no run meets.
type RuleResult struct {
	isa.Rule
	*Result
	// Example is a run that meets a "possible".
	Example *trace.Trace
	// Start is the machine that its runs replay on. After shrinking, the rules of one report may differ in that.
	Start *engine.Machine
}

// ruleOnPaths is what the graph has shown of a rule.
type ruleOnPaths struct {
	violation *graphViolation
	unsure    bool // the last look ran out of memory
}

func (c *checker) rules() []isa.Rule {
	if !c.wants(Rules) {
		return nil
	}
	return c.start.Program().Rules
}

func (c *checker) seekRules(ctx context.Context, g graph) {
	for i, rule := range c.rules() {
		found := &c.onPaths[i]
		if found.violation != nil || !space.NeedsPaths(rule) || c.space.Found.Rules[i].TooLong {
			continue
		}
		var v *graphViolation
		if rule.Form == isa.Overtakes {
			route, overtaken, sure := g.Overtaken(&rule, max(c.space.Memory-c.space.Bytes(), c.Memory/8))
			if found.unsure = !sure; overtaken {
				v = &graphViolation{trace: g.along(route)}
			}
		} else {
			v = c.unanswered(g, i)
		}
		if v != nil && ctx.Err() == nil {
			v.abstracted, found.violation = c.start.Abstracts() || c.counters != notYetTried, v
		}
	}
}

func (g graph) along(route cycles.Route) trace.Trace {
	return trace.Of(g.space.PathVia(route.Via, route.Hops))
}

func (c *checker) unanswered(g graph, index int) *graphViolation {
	program := c.start.Program()
	var v *graphViolation
	if rule := &program.Rules[index]; rule.Form == isa.GetsTo {
		v = g.fromLasso(g.Abandoned(program, index))
	} else if lasso, route, found := g.Unanswered(program, index); found {
		v = g.fromLasso(lasso, true)
		v.trace.Stem, v.shows = g.along(route).Stem, func(t trace.Trace) bool { return c.awaitsForEver(rule, t) }
	}
	if v != nil {
		v.test = &property.Test{Any: []property.Liveness{property.OfRule(program, index, v.threads[0])}}
	}
	return v
}

// awaitsForEver reports whether a lasso awaits the F of a "leads to" from the end of its stem on.
func (c *checker) awaitsForEver(rule *isa.Rule, t trace.Trace) bool {
	m, made, stem := c.start.Clone(), 0, t.StemLength()
	awaits := false
	for move := range t.Moves(m) {
		if made++; made > stem && !awaits {
			return false
		}
		m.Apply(move)
		awaits = property.Awaits(awaits, rules.First(m, rule) == rules.True, rules.Second(m, rule) == rules.True)
	}
	return awaits
}

// refutation is nil while no run is known to violate the rule.
func (c *checker) refutation(index int) proof {
	rule := &c.start.Program().Rules[index]
	breaks := func(m *engine.Machine, _ *engine.Result) bool { return rules.Breaks(m, rule) }
	say := func(story *explain.Story) explain.Explanation { return story.Broken(rule) }
	if prove := c.either(c.space.Found.Rules[index].Refuted, c.sampled().Refuted[index], breaks, say); prove != nil {
		return prove
	}
	switch v := c.onPaths[index].violation; {
	case v == nil:
		return nil
	case rule.Form == isa.Overtakes:
		return func(ctx context.Context) *Result { return c.proveOvertaking(ctx, rule, v.trace) }
	default:
		return func(ctx context.Context) *Result {
			return c.proveWaiting(ctx, Rules, v, func(story *explain.Story) explain.Explanation {
				return story.Unanswered(rule, v.threads[0], v.deadlocked)
			})
		}
	}
}

func (c *checker) proveOvertaking(ctx context.Context, rule *isa.Rule, t trace.Trace) *Result {
	var run *property.Overtaking
	follow := func() trace.Follower {
		run = &property.Overtaking{Rule: rule}
		return run.Apply
	}
	if t = t.Until(ctx).ShortenFor(c.start, follow); !t.Satisfies(c.start, follow()) {
		return c.unreplayed(ctx, t)
	}
	return c.tellOf(ctx, t, func(story *explain.Story) explain.Explanation { return story.Overtaken(rule, run.Overtaken) })
}

// refuted counts the rules that some run is known to violate.
func (c *checker) refuted() (count int) {
	for i := range c.rules() {
		count += int(isa.Truth(c.refutation(i) != nil))
	}
	return count
}

func (c *checker) judgeRule(ctx context.Context, index int, r *Report) RuleResult {
	rule, found := &r.Program.Rules[index], &c.space.Found.Rules[index]
	answer := RuleResult{Rule: *rule, Start: c.start}
	searchedEnd, sampledEnd := c.ending(engine.Exited)
	switch prove := c.refutation(index); {
	case prove != nil:
		answer.Result = prove(ctx)
	case found.Met != nil || c.sampled().Met[index] != nil:
		answer.Result, answer.Example = c.proveMet(ctx, index)
	case found.TooLong || c.onPaths[index].unsure && r.Complete:
		answer.Result = newResult(Unknown, i18n.M("rule.too-costly", "rule", rule.Text))
	case !r.Complete:
		answer.Result = c.undecided(r)
	case rule.Form == isa.Possible:
		answer.Result = newResult(Violated, i18n.M("rule.impossible", "rule", rule.Text))
		answer.Kind = "impossible"
	case rule.Form == isa.AtEnd && searchedEnd == nil && sampledEnd == nil:
		answer.Result = newResult(NotApplicable, i18n.M("rule.no-end-to-judge"))
	default:
		answer.Result = newResult(Holds)
	}
	return answer
}

func (c *checker) proveMet(ctx context.Context, index int) (*Result, *trace.Trace) {
	meets := func(m *engine.Machine, _ *engine.Result) bool {
		return rules.First(m, &m.Program().Rules[index]) == rules.True
	}
	t := c.sampled().Met[index]
	if w := c.space.Found.Rules[index].Met; w != nil {
		t = new(c.pathTo(*w))
	}
	if !t.Until(ctx).Reaches(c.start, meets) {
		return c.unreplayed(ctx, t.Until(ctx)), nil
	}
	return newResult(Holds), new(t.Until(ctx).Shorten(c.start, meets).Until(context.Background()))
}

// OfRules sums rules up as the property: it has the result of the first that is violated, with a trace if any has one.
func OfRules(all []RuleResult) *Result {
	for _, fits := range []func(RuleResult) bool{
		func(r RuleResult) bool { return r.Trace != nil },
		func(r RuleResult) bool { return r.Verdict == Violated },
		func(r RuleResult) bool { return r.Verdict == Unknown },
		func(r RuleResult) bool { return r.Verdict == Holds },
	} {
		if at := slices.IndexFunc(all, fits); at >= 0 {
			return all[at].Result
		}
	}
	return all[0].Result
}

// RuleDocument is a RuleResult in one language. A rule that was given beside the source has no line.
type RuleDocument struct {
	Text string       `json:"text"`
	Form isa.RuleForm `json:"form"`
	File string       `json:"file,omitempty"` // only outside the first file
	Line int          `json:"line,omitempty"`
	ResultDocument
}

func (r *Report) rulesIn(lang i18n.Lang) []RuleDocument {
	documents := []RuleDocument{}
	for _, rule := range r.Rules {
		d := RuleDocument{Text: rule.Text, Form: rule.Form, Line: rule.Pos.Line, ResultDocument: *rule.in(lang, r.Program)}
		if rule.Pos.File > 0 {
			d.File = r.Program.Files[rule.Pos.File].Name
		}
		documents = append(documents, d)
	}
	return documents
}
