package optimise

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/source"
)

const (
	maxRewrites = 200  // that are listed
	maxExcerpt  = 4000 // bytes of source
	register    = "reg"
)

// change is what a Rewrite is written from.
type change struct {
	kind     isa.RewriteKind
	message  string // its id
	first    int    // the first access that changed
	accesses []int
	span     loop  // the instructions whose statements are shown
	stores   []int // those that stay where they are
	deferred bool  // a store follows the span
}

func (f *function) recordLoop(l loop, u *use) {
	c := change{kind: isa.Hoisted, message: "optimiser.hoisted", first: u.accesses[0], accesses: u.accesses, span: l}
	switch {
	case u.deferred:
		c.kind, c.message, c.deferred = isa.Promoted, "optimiser.promoted", true
	case u.stores:
		c.message, c.stores = "optimiser.written-through", f.storesAmong(u.accesses)
	}
	f.record(c)
}

func (f *function) recordChain(ch *chain) {
	c := change{kind: isa.Forwarded, message: "optimiser.forwarded", first: ch.dropped[0], accesses: ch.accesses}
	c.span = loop{ch.accesses[0], ch.accesses[len(ch.accesses)-1]}
	c.stores = slices.DeleteFunc(f.storesAmong(ch.accesses), func(pc int) bool {
		_, dropped := slices.BinarySearch(ch.dropped, pc)
		return dropped
	})
	if merged := f.storesAmong(ch.dropped); len(merged) > 0 {
		c.kind, c.message, c.first = isa.Merged, "optimiser.merged", merged[0]
	}
	f.record(c)
}

func (f *function) storesAmong(accesses []int) []int {
	return slices.DeleteFunc(slices.Clone(accesses), func(pc int) bool { return f.Code[pc].Op != isa.Store })
}

func (f *function) record(c change) {
	info := f.Info[c.first]
	if info.Text == "" || info.Statement < 0 || len(f.program.Rewrites) >= maxRewrites {
		return
	}
	rewrite := isa.Rewrite{
		Pos: info.Pos, Kind: c.kind, Variable: info.Text, Message: i18n.M(c.message, "variable", info.Text, "line", info.Pos.Line),
	}
	rewrite.Before, rewrite.After = f.excerpts(c, info)
	f.program.Rewrites = append(f.program.Rewrites, rewrite)
}

func (f *function) excerpts(c change, info isa.Info) (before, after string) {
	whole := f.program.Statements[info.Statement]
	for _, each := range f.Info[c.span.head : c.span.last+1] {
		if each.Statement >= 0 && each.Pos.File == info.Pos.File {
			s := f.program.Statements[each.Statement]
			whole.Start, whole.End = min(whole.Start, s.Start), max(whole.End, s.End)
		}
	}
	text := f.program.Files[whole.Pos.File].Text
	if whole.End > len(text) || whole.End-whole.Start > maxExcerpt {
		return "", ""
	}
	store := info.Text + " = " + register + ";"
	after = f.substitute(text, whole, c, store)
	if f.Code[c.accesses[0]].Op == isa.Load {
		after = register + " = " + info.Text + ";\n" + after
	}
	if c.deferred {
		after += "\n" + store
	}
	indent := indentAt(text, whole.Start)
	return strings.ReplaceAll(text[whole.Start:whole.End], "\n"+indent, "\n"), strings.ReplaceAll(after, "\n"+indent, "\n")
}

func indentAt(text string, offset int) string {
	line := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// substitute writes the register for the variable, and a store after each statement whose store stays.
func (f *function) substitute(text string, whole isa.Statement, c change, store string) string {
	opens, closes := f.insertions(c, store)
	var names []string
	for _, pc := range c.accesses {
		if name := f.Info[pc].Text; name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	var out strings.Builder
	copied, previous := whole.Start, ""
	for token := range source.Tokens(text[whole.Start:whole.End]) {
		start, end := whole.Start+token.Start, whole.Start+token.End()
		if start < copied {
			continue
		}
		out.WriteString(text[copied:start] + opens[start])
		i := slices.IndexFunc(names, func(name string) bool { return startsWithName(text[start:whole.End], name) })
		if i >= 0 && previous != "." && !strings.HasSuffix(text[:start], "->") {
			token.Text, end = register, start+len(names[i])
		}
		out.WriteString(token.Text + closes[end])
		copied, previous = end, token.Text
	}
	return out.String()
}

// insertions gives the text to add before and after statements, by offset.
func (f *function) insertions(c change, store string) (opens, closes map[int]string) {
	opens, closes = map[int]string{}, map[int]string{}
	for _, pc := range c.stores {
		if f.Info[pc].Statement < 0 {
			continue
		}
		if s := f.program.Statements[f.Info[pc].Statement]; s.InBlock {
			closes[s.End] = " " + store
		} else {
			opens[s.Start], closes[s.End] = "{ ", " "+store+" }"
		}
	}
	return opens, closes
}

func startsWithName(text, name string) bool {
	if !strings.HasPrefix(text, name) {
		return false
	}
	const lookAhead = 4
	return source.UseLength(text[len(name)-1:min(len(text), len(name)+lookAhead)], false) == 1
}
