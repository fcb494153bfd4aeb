package outline

import "strings"

var (
	tags = []string{"struct", "union", "enum"}
	// specifiers are the words of a declaration that are never its name.
	specifiers = append(strings.Fields(`void char short int long float double signed unsigned _Bool const volatile restrict
		static extern typedef inline register auto _Atomic _Thread_local __thread _Alignas alignas __attribute__ typeof`), tags...)
)

// declares reports whether a declaration starts at a token. "a b" and "a *b" can be nothing else in a sensible program.
func (o *Outline) declares(i int) bool {
	return o.Is(i, specifiers...) || o.IsWord(i) && (o.IsWord(i+1) || o.Is(i+1, "*"))
}

// declare marks and lists the names from a token to the end of its brackets: parameters, fields or enumerators.
func (o *Outline) declare(first int) []int { return o.declarators(Span{first, o.Until(first)}) }

// declarators marks and lists the names in a list such as "int a[2] = {1, 2}, *b, (*c)(int)". Each is the last word
// before its declarator's first "[", "=" or parameters. Enumerators are listed too, and fields only marked.
func (o *Outline) declarators(list Span) (names []int) {
	for from := list.First; from < list.End; from = o.Until(from, ",", ";") + 1 {
		name := 0
		for i := from; i < list.End && !o.Is(i, "[", "=", ":", ",", ";", ")"); i = o.after(i) {
			switch {
			case o.Is(i, "(") && o.Is(i+1, "*"):
				i++
			case o.Is(i, "{"):
				if members := o.declare(i + 1); o.Is(i-1, "enum") || o.Is(i-2, "enum") {
					names = append(names, members...)
				}
			case o.IsWord(i) && !o.Is(i, specifiers...) && !o.Is(i-1, tags...):
				name = i
			}
		}
		if name > 0 {
			o.Tokens[name].Declared, names = true, append(names, name)
		}
	}
	return names
}

// Local finds the parameter or local variable that a name would mean at a token, and gives the token that declares
// it. Any other name is a global's.
func (o *Outline) Local(name string, at int) (declaration int, found bool) {
	for scope := range o.Tokens[at].In.Outwards() {
		if scope.Parent == nil && scope.Kind == Declaration {
			break
		}
		note := func(s *Statement) {
			for _, i := range s.Names {
				if i <= at && o.Is(i, name) {
					declaration, found = i, true
				}
			}
		}
		note(scope)
		for _, s := range scope.Body {
			if s.Kind == Declaration {
				note(s)
			}
		}
		if found {
			break
		}
	}
	return declaration, found
}

// Definition finds the function or macro of a name, or gives nil.
func (o *Outline) Definition(name string) *Statement {
	for _, s := range o.Top {
		if (s.Kind == Function || s.Kind == Macro) && o.Is(s.Head.First, name) {
			return s
		}
	}
	return nil
}
