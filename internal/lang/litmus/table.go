package litmus

import (
	"cmp"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// thread is one column of the table.
type thread struct {
	number int
	pos    isa.Pos
	code   []instruction
	labels map[string]int // indexes into code
}

type instruction struct {
	mnemonic
	first    token
	text     string
	locked   bool
	size     int
	operands []operand // the destination comes first, in either dialect
	target   token     // the label of a jump
}

// operand is of the kind 'r' (a register), 'm' (a location, or what a register points to) or 'i' (a value).
type operand struct {
	kind     byte
	variable *variable
	value    value
	size     int
	text     string
}

func (p *parser) table() {
	for more := true; more; more = p.take("|") {
		if number, ok := threadNumber(p.token.text); !ok || number != len(p.threads) {
			p.wanted(i18n.M("litmus.heading", "thread", len(p.threads)))
		} else if number == maxThreads {
			p.fail(p.token, "litmus.too-many-threads", "most", maxThreads)
		}
		p.threads = append(p.threads, &thread{number: len(p.threads), pos: p.advance().pos, labels: map[string]int{}})
	}
	p.expect(";")
	for !p.at(clauseWords...) {
		p.row()
	}
	for _, t := range p.threads {
		for _, in := range t.code {
			if _, known := t.labels[in.target.text]; in.target.text != "" && !known {
				p.fail(in.target, "litmus.no-label", "name", in.target.text, "thread", t.number)
			}
		}
	}
}

// row wants every cell, because with one left out it would be a guess whose the others are.
func (p *parser) row() {
	first, cells := p.token, 0
	for more := true; more && cells <= len(p.threads); more = p.take("|") {
		if cells++; cells <= len(p.threads) {
			p.cell(p.threads[cells-1])
		}
	}
	if cells > len(p.threads) || cells < len(p.threads) && p.at(";") {
		p.fail(first, "litmus.columns", "count", len(p.threads))
	}
	if p.token.pos.Line > p.last.pos.Line && !p.at(";", "") {
		p.fail(p.last, "litmus.row-end")
	}
	p.expect(";")
}

func (p *parser) cell(t *thread) {
	for p.token.isWord() && p.peek().text == ":" {
		label := p.advance()
		if _, repeated := t.labels[label.text]; repeated {
			p.fail(label, "litmus.label-twice", "name", label.text)
		}
		t.labels[label.text] = len(t.code)
		p.advance()
	}
	if !p.at("|", ";", "") {
		t.code = append(t.code, p.instruction(t.number))
	}
}

func (p *parser) instruction(thread int) instruction {
	in := instruction{first: p.token}
	if in.locked = p.take("lock"); in.locked {
		p.take(";")
	}
	name := p.advance()
	var known bool
	if in.mnemonic, in.size, known = lookUp(strings.ToLower(name.text)); !known {
		p.fail(name, "litmus.instruction", "name", name.text)
	}
	if in.shapes == jumps {
		if !p.token.isWord() {
			p.wanted(i18n.M("litmus.a-label"))
		}
		in.target = p.advance()
	}
	for more := !p.at("|", ";", "") && p.token.pos.Line == name.pos.Line; more; more = p.take(",") {
		in.operands = append(in.operands, p.operand(thread))
	}
	if in.text = p.since(in.first); p.att {
		slices.Reverse(in.operands)
	}
	if in.accumulates {
		accumulator := map[bool]string{false: "EAX", true: "rax"}[p.att]
		in.operands = append(in.operands, operand{kind: 'r', variable: p.intern(variable{thread: thread, name: accumulator})})
	}
	p.checkOperands(&in)
	return in
}

func (p *parser) checkOperands(in *instruction) {
	shape := []byte{'_'}
	for _, o := range in.operands {
		shape, in.size = append(shape, o.kind), cmp.Or(in.size, o.size)
	}
	switch {
	case !slices.Contains(strings.Fields(in.shapes), string(shape)):
		p.fail(in.first, "litmus.operands", "text", in.text)
	case in.locked && (!in.lockable || !slices.Contains(shape, 'm') || shape[1] != 'm' && !in.swaps):
		p.fail(in.first, "litmus.lock", "text", in.text)
	}
	in.size = cmp.Or(in.size, 4)
	for i, o := range in.operands {
		if o.variable != nil {
			o.variable.size = max(o.variable.size, in.size)
			o.variable.written = o.variable.written || o.kind == 'r' && slices.Contains(in.writes, i)
		}
	}
}

func (p *parser) operand(thread int) (o operand) {
	first := p.token
	switch {
	case p.take("[", "("):
		closer := map[string]string{"[": "]", "(": ")"}[first.text]
		if o.kind = 'm'; p.atRegister() {
			o.variable, _ = p.register(thread, p.token)
			p.addresses = true
		} else {
			o.variable = p.location()
		}
		o.text = p.last.text
		p.expect(closer)
		if o.variable.thread != inMemory {
			o.text = p.since(first)
		}
		return o
	case p.atRegister():
		o.kind = 'r'
		o.variable, o.size = p.register(thread, first)
	case p.token.isWord():
		o.kind, o.variable = 'm', p.location()
	default:
		o.kind, o.value = 'i', p.value()
	}
	o.text = strings.TrimLeft(p.since(first), "$%")
	return o
}

func (p *parser) atRegister() bool {
	r, known := registers[strings.ToLower(p.token.text)]
	return p.at("%") || known && !p.att && (r.size == 4 || p.token.text == strings.ToUpper(p.token.text))
}
