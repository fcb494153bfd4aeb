package optimise

// The text after a rewrite is the source with the register's name in place of each access, and with the loads and
// stores that remain written out as statements of their own.

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

const (
	maxExcerpt = 4000 // bytes of source
	register   = "reg"
)

// excerpt is some whole statements of a file, and the edits to make in them.
type excerpt struct {
	isa.Statement
	file  string
	edits []edit
}

type edit struct {
	start, end int
	text       string
}

func (f *function) excerpts(c change, info isa.Info) (before, after string) {
	e := f.excerptOf(c.span, info)
	if e.End > len(e.file) || e.End-e.Start > maxExcerpt {
		return "", ""
	}
	store := info.Text + " = " + register + ";"
	for _, pc := range c.accesses {
		e.replace(f.Info[pc])
	}
	for _, pc := range c.stores {
		if at := f.Info[pc]; at.Statement >= 0 && at.Pos.File == e.Pos.File {
			e.storeAfter(f.program.Statements[at.Statement], store)
		}
	}
	after = e.edited()
	if f.Code[c.accesses[0]].Op == isa.Load {
		after = register + " = " + info.Text + ";\n" + after
	}
	if c.deferred {
		after += "\n" + store
	}
	line := e.file[strings.LastIndexByte(e.file[:e.Start], '\n')+1 : e.Start]
	indent := "\n" + line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	return strings.ReplaceAll(e.file[e.Start:e.End], indent, "\n"), strings.ReplaceAll(after, indent, "\n")
}

func (f *function) excerptOf(span loop, info isa.Info) *excerpt {
	e := &excerpt{Statement: f.program.Statements[info.Statement]}
	e.file = f.program.Files[e.Pos.File].Text
	for _, each := range f.Info[span.head : span.last+1] {
		if each.Statement < 0 {
			continue
		}
		if s := f.program.Statements[each.Statement]; s.Pos.File == e.Pos.File {
			if e.End = max(e.End, s.End); s.Start < e.Start {
				e.Start, e.Pos = s.Start, s.Pos
			}
		}
	}
	return e
}

// restOfLine gives the offset of a place, and the text from there to the end of its line.
func (e *excerpt) restOfLine(pos isa.Pos) (offset int, rest string) {
	offset, rest = e.Start, e.file[e.Start:e.End]
	for at := e.Pos; rest != "" && (at.Line != pos.Line || at.Column != pos.Column); {
		r, size := utf8.DecodeRuneInString(rest)
		if at.Column++; r == '\n' {
			at.Line, at.Column = at.Line+1, 1
		}
		offset, rest = offset+size, rest[size:]
	}
	rest, _, _ = strings.Cut(rest, "\n")
	return offset, rest
}

// replace puts the register for an access. One that a macro hides stays as it is written.
func (e *excerpt) replace(access isa.Info) {
	offset, rest := e.restOfLine(access.Pos)
	if !strings.HasPrefix(rest, access.Text) {
		trimmed := strings.TrimLeft(rest, "+-( ")
		offset, rest = offset+len(rest)-len(trimmed), trimmed
	}
	if access.Text != "" && strings.HasPrefix(rest, access.Text) {
		e.edits = append(e.edits, edit{offset, offset + len(access.Text), register})
	}
}

// storeAfter adds a store after a statement, or if the statement has a body, at the start of that.
func (e *excerpt) storeAfter(s isa.Statement, store string) {
	if s.Start < e.Start || s.End > e.End {
		return
	}
	if end, heads := headingLength(e.file[s.Start:s.End]); heads {
		e.edits = append(e.edits, edit{s.Start + end, s.Start + end, " /* " + store + " */"})
	} else if s.InBlock {
		e.edits = append(e.edits, edit{s.End, s.End, " " + store})
	} else {
		e.edits = append(e.edits, edit{s.Start, s.Start, "{ "}, edit{s.End, s.End, " " + store + " }"})
	}
}

func headingLength(statement string) (length int, heads bool) {
	first := statement[:source.UseLength(statement, false)]
	return source.UseLength(statement, true), slices.Contains([]string{"if", "for", "while", "switch"}, first)
}

func (e *excerpt) edited() string {
	slices.SortStableFunc(e.edits, func(a, b edit) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	var out strings.Builder
	copied := e.Start
	for _, next := range slices.Compact(e.edits) {
		if next.start >= copied {
			out.WriteString(e.file[copied:next.start] + next.text)
			copied = next.end
		}
	}
	return out.String() + e.file[copied:e.End]
}
