package fences

import (
	"regexp"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

// hole stands in a site's text for the call.
const hole = "\x00"

// site is a place that can take a fence.
type site struct {
	program.Change
	braces *braces // of the lone body that it is in, if it needs any
	cost   int
	where  string // the id of a message
	anchor string // the code that it follows
	offset int    // of that code's start
}

// braces turn the lone body of an if or a loop into a block.
type braces struct {
	open, close program.Change
}

// changes lists the edits for some sites. Where several fall at one offset, their order is that of the sites, which
// is the order of the source, and a brace closes after the last site inside it.
func changes(sites []*site, call func(i int) string) []program.Change {
	var list []program.Change
	var open []*braces
	closeBefore := func(next *site) {
		for _, b := range slices.Backward(open) {
			if next != nil && b.contains(next) {
				return
			}
			list, open = append(list, b.close), open[:len(open)-1]
		}
	}
	for i, s := range sites {
		if closeBefore(s); s.braces != nil && !slices.Contains(open, s.braces) {
			list, open = append(list, s.braces.open), append(open, s.braces)
		}
		change := s.Change
		change.Text = strings.Replace(change.Text, hole, call(i), 1)
		list = append(list, change)
	}
	closeBefore(nil)
	return list
}

func (b *braces) contains(s *site) bool {
	return s.braces == b || s.File == b.open.File && s.offset >= b.open.Start && s.Start < b.close.Start
}

func (s *search) edit(chosen []int) (program.Spec, map[string]*diag.Fix) {
	var sites []*site
	for _, i := range chosen {
		sites = append(sites, s.sites[i])
	}
	list := changes(sites, func(i int) string { return sites[i].call(s.source) })
	return s.source.Edit(list, i18n.M("fences.add", "count", len(chosen)))
}

var ourHeader = regexp.MustCompile(`(?m)^[ \t]*#[ \t]*include[ \t]*[<"]molinete\.h[>"]`)

// call spells the fence so that the source builds wherever it did before.
func (s *site) call(source program.Spec) string {
	if ourHeader.MatchString(source.Files[s.File].Text[:s.Start]) {
		return "mfence()"
	}
	return "__sync_synchronize()"
}

func (s *site) describe(source program.Spec) Fence {
	const longest = 60
	code := []rune(strings.Join(strings.Fields(strings.ReplaceAll(s.anchor, "\\\n", " ")), " "))
	if len(code) > longest {
		code = append(code[:longest], '…')
	}
	line := source.Line(s.File, s.offset)
	where := i18n.M(s.where, "call", s.call(source), "line", line, "code", string(code))
	return Fence{File: source.Files[s.File].Name, Line: line, Where: where}
}
