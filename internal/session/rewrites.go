package session

import "molinete/internal/i18n"

const maxRewrites = 100

// Rewrite is a change that the optimiser made, in the reader's language.
type Rewrite struct {
	File     string `json:"file"`
	Line     int    `json:"line"`
	Kind     string `json:"kind"`
	Variable string `json:"variable"`
	Why      string `json:"why"`
	Before   string `json:"before"`
	After    string `json:"after"`
}

// Rewrites lists the first changes that the optimiser made to the program.
func (p *Program) Rewrites(reader i18n.Lang) []Rewrite {
	var shown []Rewrite
	for _, r := range p.rewrites[:min(len(p.rewrites), maxRewrites)] {
		shown = append(shown, Rewrite{
			File: p.files[r.Pos.File].Name, Line: r.Pos.Line, Kind: string(r.Kind), Variable: r.Variable,
			Why: reader.Text(r.Message), Before: r.Before, After: r.After,
		})
	}
	return shown
}
