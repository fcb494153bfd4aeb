package source

// A translation unit reaches the parser as one text, with its #includes already spliced in. The parser gives a
// token from a macro the offset of the macro's use but the file of its definition, so only in a single text is
// every position right. Splicing also keeps the parser away from files and from includes without end.

import (
	"fmt"
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/diag"
)

// Names that the spliced text and the later stages agree on.
const (
	NotePragma = "molinete_note" // "#pragma molinete_note N" is where Unit.Notes[N] applies, unless an #if skips it
	LineName   = "__line__"      // stands for __LINE__, which the parser would count in the spliced text
	prelude    = "bits/prelude.h"
	gccPrelude = "bits/gcc.h"

	// pausePragma opens each header. The parser calls back only at a pragma, which is its chance to give way to steps.
	pausePragma = "molinete_pause"
)

// Headers is where the library's files come from.
type Headers interface {
	Header(name string) *File // nil if there is none
	HeaderNames() []string
}

// Unit is a C file with all that it includes.
type Unit struct {
	Root *File
	Text string
	// Pruned, if set, is Text with the prototypes of the Unused names blanked, which is quicker to parse.
	Pruned    string
	Unused    []string
	Notes     []diag.Diagnostic
	Packings  []Packing
	UserFiles []*File
	Macro     int // the offset of the user's first #define that is more than a constant, or 0
	// Parameters is whether one of the user's macros takes arguments.
	Parameters bool
	// Format1 is whether the program must do what it did in a saved run of format 1.
	Format1 bool
	// Grows, if set, is called before macros are let expand to an unusual size.
	Grows  func()
	pieces []piece
}

// piece says where the text from start on came from.
type piece struct {
	start  int
	file   *File
	offset int
}

// Locate maps an offset of the unit's text to a file and an offset in it.
func (u *Unit) Locate(offset int) (*File, int) {
	p := u.pieces[max(sort.Search(len(u.pieces), func(i int) bool { return u.pieces[i].start > offset })-1, 0)]
	return p.file, min(p.offset+offset-p.start, len(p.file.Text))
}

// LocateUser is like Locate, but for text of the library it gives the place where the user's text broke off.
func (u *Unit) LocateUser(offset int) (*File, int) {
	for i := len(u.pieces) - 2; i >= 0; i-- {
		if p := u.pieces[i]; p.start <= offset && !p.file.IsLibrary() {
			return p.file, min(p.offset+u.pieces[i+1].start-p.start, len(p.file.Text))
		}
	}
	return u.Root, 0
}

// Pos is the place of an offset in the user's source. Text of the library has no place.
func (u *Unit) Pos(offset int) isa.Pos {
	file, offset := u.Locate(offset)
	if file.IsLibrary() {
		return isa.Pos{}
	}
	line, column := file.Place(offset)
	return isa.Pos{File: file.Index, Line: line, Column: column}
}

// Error makes an error at an offset of the unit's text.
func (u *Unit) Error(offset int, message i18n.Message) *diag.Diagnostic {
	file, offset := u.Locate(offset)
	return file.Error(offset, message)
}

// Splicer builds units.
type Splicer struct {
	Files   []*File
	Library Headers
	Defines map[string]string
	Folders []string // as by -I
	// Remarks go into each file where they say, in order, and the Trailer after all.
	Remarks map[*File][]Addition
	Trailer []Addition
	Format1 bool
}

type splicing struct {
	*Splicer
	unit     *Unit
	text     strings.Builder
	open     []*File
	included map[*File]bool // the headers that are certain to have been read by now
	tooLarge *diag.Diagnostic
}

// Splice builds the unit of a C file.
func (s *Splicer) Splice(root *File) (*Unit, *diag.Diagnostic) {
	b := &splicing{Splicer: s, unit: &Unit{Root: root, Format1: s.Format1}, included: map[*File]bool{}}
	b.libraryFile(s.Library.Header(prelude), b.included)
	if !s.Format1 && !root.IsLibrary() {
		b.libraryFile(s.Library.Header(gccPrelude), b.included)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Defines)) {
		if _, err := strconv.Atoi(s.Defines[name]); err != nil && b.unit.Macro == 0 {
			b.unit.Macro = b.text.Len()
		}
		b.write(root, 0, "#define "+name+" "+s.Defines[name]+"\n")
	}
	if root.IsLibrary() {
		b.libraryFile(root, b.included)
	} else {
		b.userFile(root, true)
	}
	for _, added := range s.Trailer {
		b.write(added.File, added.Offset, added.Text)
	}
	if b.unit.Text = b.text.String(); !root.IsLibrary() && b.tooLarge == nil {
		b.unit.prune()
	}
	return b.unit, b.tooLarge
}

func (b *splicing) write(file *File, offset int, text string) {
	b.unit.pieces = append(b.unit.pieces, piece{b.text.Len(), file, offset})
	b.text.WriteString(text)
}

// once wraps a file in a guard, so that headers of the library need none of their own.
func (b *splicing) once(file *File, body func()) {
	guard := fmt.Sprintf("__once_%d_%x", file.Index+1, file.Name)
	b.write(file, 0, "#ifndef "+guard+"\n#define "+guard+"\n")
	body()
	b.write(file, len(file.Text), "\n#endif\n")
}

func (b *splicing) libraryFile(file *File, included map[*File]bool) {
	if included[file] || b.included[file] {
		return
	}
	included[file] = true
	b.once(file, func() {
		b.write(file, 0, "#pragma "+pausePragma+"\n")
		copied, at := 0, 0
		for line := range strings.Lines(file.Text) {
			if strings.HasPrefix(line, "#include") {
				directive := Token{Directive, line, at}
				name, _ := includedName(directive, directive.Parts())
				if header := b.Library.Header(name); header != nil {
					b.write(file, copied, file.Text[copied:at])
					b.libraryFile(header, included)
					copied = directive.End()
				}
			}
			at += len(line)
		}
		b.write(file, copied, file.Text[copied:])
	})
}

// copier copies one of the user's files into the unit, replacing some of its tokens.
type copier struct {
	*splicing
	file         *File
	copied       int
	certain      bool // no #if encloses the file
	conditionals int
	remarks      []Addition // those still to come
}

func (b *splicing) userFile(file *File, certain bool) {
	if !slices.Contains(b.unit.UserFiles, file) {
		b.unit.UserFiles = append(b.unit.UserFiles, file)
	}
	b.open = append(b.open, file)
	c := &copier{splicing: b, file: file, certain: certain, remarks: b.Remarks[file]}
	var previous Token
	external := false // the token is in a declaration that began with extern
	for token := range Tokens(file.Text) {
		switch c.addBefore(token.Start); {
		case token.Start < c.copied:
		case token.Kind == Directive:
			c.directive(token)
		case token.Text == "}" && previous.Text == ":":
			c.replace(token, ";}") // gcc lets a label end a block, and the parser does not
		case external && previous.Text == "*" && slices.Contains(streams, token.Text):
			c.replace(token, "__declared_"+token.Text)
		default:
			c.token(token)
		}
		previous, external = token, token.Text == "extern" || external && token.Text != ";" && token.Text != "{"
	}
	c.addBefore(len(file.Text))
	b.write(file, c.copied, file.Text[c.copied:]+" \n")
	b.open = b.open[:len(b.open)-1]
}

func (c *copier) replace(token Token, text string) {
	c.write(c.file, c.copied, c.file.Text[c.copied:token.Start])
	c.write(c.file, token.Start, text)
	c.copied = token.End()
}

func (c *copier) token(token Token) {
	switch {
	case token.Start < c.copied: // it went with an earlier one
	case token.Text == "[":
		c.dropAttribute(token)
		c.plainLength(token)
	case token.Text == "__LINE__":
		c.replace(token, LineName)
	case token.Kind == Unclosed:
		// Prose inside #if 0 may hold an apostrophe. Elsewhere the parser stops at this stray mark instead.
		c.replace(token, "@")
	case token.Kind == Word && !norm.NFC.IsNormalString(token.Text):
		c.replace(token, norm.NFC.String(token.Text))
	}
}
