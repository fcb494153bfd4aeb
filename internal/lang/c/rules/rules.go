// Package rules reads the comments that state rules and mark regions, and hands their expressions to the C parser.
//
// It knows the forms of a rule but no C. Each comment of interest gets a #define beside it, by which the preprocessor
// tells whether an #if skipped it. Each expression becomes a function at the end of the unit, where every macro and
// global is known:
//
//	// rule: always inside(eat) < SEATS
//
//	#ifdef __rule_0
//	void __rule_0_0(void) { (inside("eat") < SEATS); }
//	#endif
package rules

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// Prefix starts the names of the macros and functions that stand for rules and marks.
const Prefix = "__rule_"

const longestRule = 2000 // bytes

// Comment is where a rule or a mark was written.
type Comment struct {
	File  *source.File
	Start int
	// Macro is defined there, unless an #if skips the comment.
	Macro string
}

// Rule is a rule as it was written.
type Rule struct {
	Comment
	Text   string
	Given  bool           // beside the source; its File is its text alone
	Form   isa.RuleForm   // empty if it fits none
	Places []source.Token // P and Q
	// Problem is what is wrong with it, as far as can be told without C.
	Problem *diag.Diagnostic

	expressions []words
}

// Functions names the functions that hold the rule's expressions: E, E and F, or K.
func (r *Rule) Functions() (names []string) {
	for i := range r.expressions {
		names = append(names, fmt.Sprint(r.Macro, "_", i))
	}
	return names
}

// Mark is a comment "// begin NAME" or "// end NAME".
type Mark struct {
	Comment
	Name   string
	Begins bool
}

// Written is the rules of a program, the files' first, and all that may mark its regions.
type Written struct {
	Rules []*Rule
	Marks []*Mark
}

var (
	ruleStart = regexp.MustCompile(`^//[ \t]*rule[ \t]*:`)
	anyRule   = regexp.MustCompile(`//[ \t]*rule[ \t]*:`)
	mark      = regexp.MustCompile(`^//[ \t]*(begin|end)[ \t]+([\pL_][\pL\pM\pN_]*)[ \t]*$`)
)

// MayBeIn is false of a text with no rule.
func MayBeIn(text string) bool { return strings.Contains(text, "rule") && anyRule.MatchString(text) }

// Read finds the rules in some files, and adds those that are given beside them. It gives nil if there are none.
func Read(files []*source.File, given []string) *Written {
	if len(given) == 0 && !slices.ContainsFunc(files, func(f *source.File) bool { return MayBeIn(f.Text) }) {
		return nil
	}
	w := &Written{}
	for _, file := range files {
		for token := range source.TokensAndComments(file.Text) {
			if token.Kind == source.Comment {
				w.readComment(file, token)
			}
		}
	}
	for i, text := range given {
		w.readGiven(i, source.Clean(text))
	}
	if !slices.ContainsFunc(w.Rules, func(r *Rule) bool { return r.Form != "" }) {
		w.Marks = nil
	}
	if len(w.Rules) == 0 {
		return nil
	}
	return w
}

func (w *Written) comment(file *source.File, start int) Comment {
	return Comment{file, start, fmt.Sprint(Prefix, len(w.Rules)+len(w.Marks))}
}

func (w *Written) readComment(file *source.File, token source.Token) {
	if lead := ruleStart.FindString(token.Text); lead != "" {
		w.add(&Rule{Comment: w.comment(file, token.Start)}, token.Start+len(lead), token.End())
	} else if found := mark.FindStringSubmatch(token.Text); found != nil {
		w.Marks = append(w.Marks, &Mark{w.comment(file, token.Start), norm.NFC.String(found[2]), found[1] == "begin"})
	}
}

var optionalLead = regexp.MustCompile(`^\s*(//)?[ \t]*rule[ \t]*:`)

func (w *Written) readGiven(number int, text string) {
	file := source.NewFile(fmt.Sprintf("<rule %d>", number+1), text)
	file.Index = 0 // it is the user's own text
	w.add(&Rule{Comment: w.comment(file, 0), Given: true}, len(optionalLead.FindString(text)), len(text))
}

// add reads the rule that stands between two offsets of its file.
func (w *Written) add(r *Rule, from, to int) {
	w.Rules = append(w.Rules, r)
	var all words
	for token := range source.Tokens(r.File.Text[from:to]) {
		token.Start += from
		all = append(all, token)
	}
	if all.has(len(all)-1, ";") {
		all = all[:len(all)-1]
	}
	if len(all) > 0 {
		r.Text = r.File.Text[all[0].Start:all[len(all)-1].End()]
	}
	if r.readForm(all); r.Form == "" {
		r.Problem = r.File.Error(r.Start, i18n.M("rule.no-form"))
		r.Problem.Warning = !r.Given
	} else if _, tooDeep := source.CheckNesting(r.Text); tooDeep != nil || len(r.Text) > longestRule {
		r.Problem = r.File.Error(r.Start, i18n.M("rule.too-long", "most", longestRule))
	}
	for _, expression := range r.expressions {
		if token, found := expression.stray(); found && r.Problem == nil {
			r.Problem = r.File.Error(token.Start, i18n.M("rule.stray", "token", token.Text[:1]))
		}
	}
}

// Remarks gives the definitions to be spliced in before the comments of each file.
func (w *Written) Remarks() map[*source.File][]source.Addition {
	remarks := map[*source.File][]source.Addition{}
	add := func(c Comment) {
		remarks[c.File] = append(remarks[c.File], source.Addition{File: c.File, Offset: c.Start, Text: "\n#define " + c.Macro + "\n"})
	}
	for _, r := range w.Rules {
		add(r.Comment)
	}
	for _, m := range w.Marks {
		add(m.Comment)
	}
	for _, list := range remarks {
		slices.SortFunc(list, func(a, b source.Addition) int { return a.Offset - b.Offset })
	}
	return remarks
}

// Trailer gives the functions that end a unit. The rules that were given beside the source go into the first unit.
func (w *Written) Trailer(first bool) (trailer []source.Addition) {
	for _, r := range w.Rules {
		write := func(offset int, text string) {
			trailer = append(trailer, source.Addition{File: r.File, Offset: offset, Text: text})
		}
		if r.Given && first {
			write(r.Start, "#define "+r.Macro+"\n")
		}
		if r.Problem != nil {
			continue
		}
		for i, name := range r.Functions() {
			expression := r.expressions[i]
			write(r.Start, "#ifdef "+r.Macro+"\nvoid "+name+"(void) { (")
			expression.spell(write)
			write(expression[len(expression)-1].End(), "); }\n#endif\n")
		}
	}
	return trailer
}

// spell writes an expression. The name of a place is quoted, since it may also be a macro, a type or a keyword.
func (w words) spell(write func(offset int, text string)) {
	for i, token := range w {
		text := token.Text
		if token.Kind == source.Word {
			text = norm.NFC.String(text)
		}
		if token.Kind == source.Word && (w.has(i-2, "inside (") || w.has(i-2, "blocked (")) {
			text = `"` + text + `"`
		}
		if i+1 < len(w) && w[i+1].Start > token.End() {
			text += " "
		}
		write(token.Start, text)
	}
}

// Blame says that an error is in a rule, if it is on the line of one.
func (w *Written) Blame(problem diag.Diagnostic) diag.Diagnostic {
	for _, r := range w.Rules {
		if line, _ := r.File.Place(r.Start); r.File.Name == problem.File && (r.Given || line == problem.Line) {
			problem.Message = i18n.M("rule.in-rule", "problem", problem.Message)
			break
		}
	}
	return problem
}
