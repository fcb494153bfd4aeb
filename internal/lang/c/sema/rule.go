package sema

// Rules are checked after every unit, since one may name a place or a global of another file. Their expressions have
// been parsed as the last functions of a unit (see package rules), and are checked by that unit's checker.

import (
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/rules"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

// Rules gathers from each unit what the rules of a program may name. A nil one stands for a program with none.
type Rules struct {
	written            *rules.Written
	units              []*checker
	regions, functions map[string][]*site
	misplaced          map[string]*diag.Diagnostic // by the name of a region
	checked            tree.Rules
}

// NewRules gives nil if nothing was written.
func NewRules(written *rules.Written) *Rules {
	if written == nil {
		return nil
	}
	return &Rules{written: written, regions: map[string][]*site{}, functions: map[string][]*site{}, misplaced: map[string]*diag.Diagnostic{}}
}

func (r *Rules) join(c *checker) {
	if r != nil {
		c.regions, c.expressions, r.units = r.regionsOf(c.macros), map[string]cc.ExpressionNode{}, append(r.units, c)
	}
}

// setsAside keeps for later a function that holds a rule's expression, and reports whether it was one.
func (c *checker) setsAside(n *cc.FunctionDefinition) bool {
	if c.regions == nil || !strings.HasPrefix(n.Declarator.Name(), rules.Prefix) {
		return false
	}
	statement := n.CompoundStatement.BlockItemList.BlockItemList.BlockItem.Statement
	c.expressions[n.Declarator.Name()] = statement.ExpressionStatement.ExpressionList.(*cc.PrimaryExpression).ExpressionList
	return true
}

// Check checks the rules that no #if has skipped. It gives nil exactly when the last diagnostic is an error.
func (r *Rules) Check() (checked *tree.Rules, diagnostics []diag.Diagnostic) {
	if r == nil {
		return &tree.Rules{}, nil
	}
	for _, c := range r.units {
		c.regions.passTo(len(c.source.Text))
	}
	for _, written := range r.written.Rules {
		unit := slices.IndexFunc(r.units, func(c *checker) bool { return c.macros[written.Macro] != nil })
		if unit < 0 {
			continue
		}
		diagnostics = append(diagnostics, r.units[unit].checkRule(written)...)
		if last := len(diagnostics) - 1; last >= 0 && !diagnostics[last].Warning {
			return nil, diagnostics
		}
	}
	return &r.checked, diagnostics
}

func (c *checker) checkRule(written *rules.Rule) (diagnostics []diag.Diagnostic) {
	c.diagnostics = nil
	defer func() {
		if failure := recover(); failure != nil && failure != (stop{}) {
			panic(failure)
		}
		diagnostics = c.diagnostics
	}()
	checked := &c.regions.checked
	switch {
	case written.Problem != nil:
		c.diagnostics = append(c.diagnostics, *written.Problem)
	case len(checked.List) == isa.MaxRules:
		c.failAt(written.File.Error(written.Start, i18n.M("rule.too-many", "most", isa.MaxRules)))
	default:
		rule := c.rule(written)
		checked.List = append(checked.List, rule)
	}
	return nil
}

func (c *checker) failAt(problem *diag.Diagnostic) {
	c.diagnostics = append(c.diagnostics, *problem)
	panic(stop{})
}

func (c *checker) rule(written *rules.Rule) tree.Rule {
	rule := tree.Rule{Rule: isa.Rule{Text: written.Text, Form: written.Form}}
	if !written.Given {
		line, column := written.File.Place(written.Start)
		rule.Pos = isa.Pos{File: written.File.Index, Line: line, Column: column}
	}
	place := func(name source.Token) *tree.Place {
		return c.place(norm.NFC.String(name.Text), func(problem i18n.Message) *diag.Diagnostic { return written.File.Error(name.Start, problem) })
	}
	if written.Places != nil {
		p, q := place(written.Places[0]), place(written.Places[1])
		rule.P, rule.Q, q.Blocking = p.Index, q.Index, q.Blocking || rule.Form == isa.Overtakes
	}
	for _, name := range written.Functions() {
		if rule.Form != isa.Overtakes {
			rule.Conditions = append(rule.Conditions, c.ruleCondition(name))
			continue
		}
		most, at := c.integerConstant(c.expressions[name])
		if rule.Most = int(most); most < 0 {
			c.fail(at, i18n.M("rule.negative", "text", c.written(at)))
		}
	}
	return rule
}

// place finds a place by its name, and makes its sites count.
func (c *checker) place(name string, errorHere func(i18n.Message) *diag.Diagnostic) *tree.Place {
	r := c.regions.Rules
	if known := slices.IndexFunc(r.checked.Places, func(p *tree.Place) bool { return p.Name == name }); known >= 0 {
		return r.checked.Places[known]
	}
	sites, problem := r.sitesOf(name)
	switch {
	case problem != nil:
		c.failAt(problem)
	case sites == nil:
		message := i18n.M("rule.no-place", "name", name)
		names := slices.Concat(slices.Sorted(maps.Keys(r.regions)), slices.Sorted(maps.Keys(r.functions)))
		if likely := diag.Likely(name, slices.Values(names)); likely != "" {
			message = i18n.M("c.did-you-mean", "problem", message, "likely", likely)
		}
		c.failAt(errorHere(message))
	case len(r.checked.Sites)+len(sites) > isa.MaxRules:
		c.failAt(errorHere(i18n.M("rule.too-many", "most", isa.MaxRules)))
	}
	place := &tree.Place{Place: isa.Place{Name: name}, Index: len(r.checked.Places)}
	for _, s := range sites {
		s.Place, s.Index = place, len(r.checked.Sites)
		place.Sites, r.checked.Sites = append(place.Sites, s.Site), append(r.checked.Sites, s.Site)
	}
	r.checked.Places = append(r.checked.Places, place)
	return place
}
