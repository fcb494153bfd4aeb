package litmus

import (
	"slices"
	"strconv"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
)

// parser keeps its first problem, and from then on sees only the end of the file, so that every loop stops.
type parser struct {
	*Test
	scanner *scanner
	token   token
	last    token
	depth   int
	problem *diag.Diagnostic
}

func (p *parser) advance() token {
	if p.last = p.token; p.problem == nil {
		p.token = p.scanner.next()
	}
	return p.last
}

func (p *parser) peek() token {
	ahead := *p.scanner
	return ahead.next()
}

func (p *parser) at(texts ...string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return strings.EqualFold(text, p.token.text) })
}

func (p *parser) take(texts ...string) bool {
	found := p.at(texts...)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.take(text) {
		p.wanted(i18n.M("litmus.quoted", "text", text))
	}
}

func (p *parser) wanted(what i18n.Message) {
	if p.at("") {
		p.fail(p.last, "litmus.ends-early", "what", what)
	} else {
		p.fail(p.token, "litmus.expected", "what", what, "found", p.token.text)
	}
}

func (p *parser) fail(at token, id string, args ...any) {
	if p.problem == nil {
		p.problem = &diag.Diagnostic{File: p.file.Name, Line: max(at.pos.Line, 1), Column: max(at.pos.Column, 1), Message: i18n.M(id, args...)}
	}
	p.token.text = ""
}

// since gives the source from a token to the last one read, on one line.
func (p *parser) since(first token) string {
	return strings.Join(strings.Fields(p.file.Text[first.start:max(first.start, p.last.end())]), " ")
}

func (p *parser) test() {
	p.advance()
	p.header()
	p.initialState()
	p.table()
	p.clauses()
	for _, v := range p.variables {
		if v.thread >= len(p.threads) {
			p.fail(token{pos: v.pos}, "litmus.no-thread", "thread", v.thread)
		}
		if v.widen(); p.addresses {
			v.size = 8
		}
	}
	slices.SortFunc(p.variables, inOutcomeOrder)
}

// header reads the first line, and passes over the description and the generator's notes.
func (p *parser) header() {
	first := p.advance()
	switch {
	case slices.Contains(otherNames, first.text):
		p.fail(first, "litmus.architecture", "name", first.text)
	case !slices.Contains(x86Names, strings.ToUpper(first.text)):
		p.fail(first, "litmus.not-a-test")
	}
	p.att, p.start = strings.EqualFold(first.text, "X86_64"), first.pos
	line, _, _ := strings.Cut(p.file.Text[first.end():], "\n")
	if words := strings.Fields(line); len(words) > 0 {
		p.Name = words[0]
	}
	for !p.at("{", "") {
		startsLine := p.last.pos.Line < p.token.pos.Line
		if key := p.advance(); startsLine && p.at("=") {
			for !p.at("") && p.token.pos.Line == key.pos.Line {
				p.advance()
			}
		}
	}
}

func (p *parser) initialState() {
	p.expect("{")
	for !p.at("}", "") {
		if !p.take(";", ",") {
			p.declaration()
		}
	}
	p.expect("}")
	p.take(";")
}

func (p *parser) declaration() {
	size, unsigned := 0, false
	for bytes, isType := typeSizes[p.token.text]; isType; bytes, isType = typeSizes[p.token.text] {
		size, unsigned = max(size, bytes), p.advance().text[0] == 'u' || unsigned
	}
	v := p.variable()
	v.size, v.unsigned = max(v.size, size), v.unsigned || unsigned
	if p.take("=") {
		v.initial, v.written = p.value(), true
	}
}

// variable reads x, [x], 0:EAX or P0:EAX.
func (p *parser) variable() *variable {
	if p.peek().text == ":" {
		number, ok := threadNumber(p.token.text)
		if !ok {
			p.wanted(i18n.M("litmus.a-thread"))
		}
		first := p.advance()
		p.advance()
		v, _ := p.register(number, first)
		return v
	}
	bracketed := p.take("[")
	v := p.location()
	if bracketed {
		p.expect("]")
	}
	return v
}

func threadNumber(text string) (int, bool) {
	number, err := strconv.ParseUint(strings.TrimLeft(text, "Pp"), 10, 16)
	return int(number), err == nil
}

func (p *parser) location() *variable {
	if !p.token.isWord() {
		p.wanted(i18n.M("litmus.a-location"))
	}
	name := p.advance()
	return p.intern(variable{thread: inMemory, name: name.text, pos: name.pos})
}

// register also gives the size of the part that is named.
func (p *parser) register(thread int, first token) (v *variable, size int) {
	p.take("%")
	r, known := registers[strings.ToLower(p.token.text)]
	if !known {
		p.wanted(i18n.M("litmus.a-register"))
	}
	p.advance()
	name := r.intel
	if p.att {
		name = r.att
	}
	return p.intern(variable{thread: thread, name: name, pos: first.pos}), r.size
}

func (p *parser) intern(v variable) *variable {
	label := v.label()
	if p.byName[label] == nil {
		p.byName[label], p.variables = &v, append(p.variables, &v)
	}
	return p.byName[label]
}

func (p *parser) value() value {
	p.take("$", "&")
	if p.token.isWord() {
		p.addresses = true
		return value{address: p.location()}
	}
	negative := p.take("-")
	digits, base := p.token.text, 10
	if hex, isHex := strings.CutPrefix(strings.ToLower(digits), "0x"); isHex {
		digits, base = hex, 16
	}
	number, err := strconv.ParseUint(digits, base, 64)
	if err != nil {
		p.wanted(i18n.M("litmus.a-number"))
	}
	if p.advance(); negative {
		number = -number
	}
	return value{number: int64(number)}
}
