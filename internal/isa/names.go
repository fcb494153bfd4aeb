package isa

import (
	"path"
	"slices"
)

// Qualifier tells a static variable from another global of its name, by its function or else its file: "take:" or
// "b.c:". It is empty if the name is enough.
func (p *Program) Qualifier(global int) string {
	g := &p.Globals[global]
	namesake := func(other Global) bool { return other.Name == g.Name && !other.Hidden && other.Pos != g.Pos }
	const mostCompared = 256
	if g.Hidden || len(p.Globals) > mostCompared || !slices.ContainsFunc(p.Globals, namesake) {
		return ""
	}
	for _, fn := range p.Funcs {
		if g.Scoped && !fn.Library && fn.Pos.File == g.Pos.File && fn.Pos.Line <= g.Pos.Line && g.Pos.Line <= fn.EndLine {
			return fn.Name + ":"
		}
	}
	if slices.ContainsFunc(p.Globals, func(other Global) bool { return namesake(other) && !other.Scoped }) {
		return path.Base(p.Files[g.Pos.File].Name) + ":"
	}
	return ""
}
