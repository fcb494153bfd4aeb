package litmus

import (
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/diag"
)

// proposition is a test of the final state. Its op is Const, Eq, Not, And or Or.
type proposition struct {
	op       isa.Op
	parts    []*proposition
	variable *variable
	other    *variable // what Eq compares with, if not value
	value    value
}

func truth(holds bool) *proposition {
	return &proposition{op: isa.Const, value: value{number: int64(isa.Truth(holds))}}
}

func not(p *proposition) *proposition { return &proposition{op: isa.Not, parts: []*proposition{p}} }

func (p *proposition) eachVariable(visit func(*variable)) {
	for _, v := range []*variable{p.variable, p.other} {
		if v != nil {
			visit(v)
		}
	}
	for _, part := range p.parts {
		part.eachVariable(visit)
	}
}

var clauseWords = []string{"locations", "filter", "exists", "~", "forall", "final", ""}

// clauses reads what follows the table. A test with no condition is "forall true", as for herd.
func (p *parser) clauses() {
	p.filter, p.condition, p.Quantifier, p.Condition, p.end = truth(true), truth(true), "forall", "true", p.start
	for conditions := 0; !p.at(""); p.take(";") {
		switch {
		case p.take("locations"):
			p.locations()
		case p.take("filter"):
			p.filter = p.implication()
		case conditions == 0 && p.at(clauseWords...):
			conditions++
			p.finalCondition()
		default:
			p.wanted(i18n.M("litmus.the-end"))
		}
	}
	p.filter.eachVariable(func(v *variable) { v.observed = true })
	p.condition.eachVariable(func(v *variable) { v.observed, v.listed = true, true })
}

func (p *parser) locations() {
	p.expect("[")
	for !p.at("]", "") {
		if !p.take(";", ",", "*") {
			v := p.variable()
			v.observed, v.listed = true, true
		}
	}
	p.expect("]")
}

func (p *parser) finalCondition() {
	p.end = p.token.pos
	switch {
	case p.take("~"):
		p.expect("exists")
		p.Quantifier = "~exists"
	case p.take("exists", "final"):
		p.Quantifier = "exists"
	default:
		p.advance()
	}
	first := p.token
	p.condition = p.implication()
	p.Condition = p.since(first)
	if p.take("with") { // what each of herd's models is expected to say
		for !p.at("") {
			p.advance()
		}
	}
}

func (p *parser) implication() *proposition {
	defer p.nest()()
	left := p.series(isa.Or, `\/`, func() *proposition { return p.series(isa.And, `/\`, p.primary) })
	if !p.take("=>") {
		return left
	}
	return &proposition{op: isa.Or, parts: []*proposition{not(left), p.implication()}}
}

func (p *parser) nest() (leave func()) {
	if p.depth++; p.depth > maxNesting {
		p.fail(p.token, "litmus.too-deep")
	}
	return func() { p.depth-- }
}

func (p *parser) series(op isa.Op, mark string, part func() *proposition) *proposition {
	all := &proposition{op: op, parts: []*proposition{part()}}
	for p.take(mark) {
		all.parts = append(all.parts, part())
	}
	return all
}

func (p *parser) primary() *proposition {
	switch {
	case p.take("~", "not", "!"):
		defer p.nest()()
		return not(p.primary())
	case p.take("true", "false"):
		return truth(strings.EqualFold(p.last.text, "true"))
	case p.take("("):
		if p.take(")") {
			return truth(true)
		}
		defer p.expect(")")
		return p.implication()
	default:
		return p.comparison()
	}
}

// compared reads a variable of a condition. A register that nothing writes is likely a slip, such as 0:EAX for 1:EAX,
// which would make the test quietly come out the same on every model.
func (p *parser) compared() *variable {
	at := p.token.pos
	v := p.variable()
	if v.thread != inMemory && !v.written && !v.warned {
		message := i18n.M("litmus.never-written", "name", v.label(), "thread", v.thread)
		v.warned, p.Warnings = true, append(p.Warnings, diag.Diagnostic{File: p.file.Name, Line: at.Line, Column: at.Column, Warning: true, Message: message})
	}
	return v
}

func (p *parser) comparison() *proposition {
	equal := &proposition{op: isa.Eq, variable: p.compared()}
	differs := p.take("!=", "<>")
	if !differs && !p.take("==") {
		p.expect("=")
	}
	if p.at("[") || p.peek().text == ":" {
		equal.other = p.compared()
	} else {
		equal.value = p.value()
	}
	if differs {
		return not(equal)
	}
	return equal
}
