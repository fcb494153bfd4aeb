package scene

import (
	"slices"
	"strconv"

	"molinete/internal/session/meaning"
)

// Slate is a variable on the wall of the hall, or the part of an array that is in use.
type Slate struct {
	Name  string `json:"name"`
	Cells []Cell `json:"cells"`
	Cut   bool   `json:"cut,omitempty"` // more of its cells are in use
	// Rank orders the slates by their claim to a place on the wall, lowest first.
	Rank int        `json:"rank"`
	Line *CacheLine `json:"line,omitempty"`
}

// CacheLine marks slates that share a cache line falsely.
type CacheLine struct {
	ID   int    `json:"id"`
	Text string `json:"text"`
}

const (
	mostSlates = 14
	mostCells  = 8
)

// slates gives the slates in the order of their addresses, and the number that are left out.
func (f *frame) slates() (slates []Slate, unlisted int) {
	type group struct {
		name  string
		cells []*placedCell
	}
	groups := make([]group, 0, mostSlates)
	for i := range f.cells {
		name := f.cells[i].Name
		if array, _, rest, _ := splitIndex(name); rest != "" {
			name = array + "[]" + rest
		} else {
			name = array
		}
		at := slices.IndexFunc(groups, func(g group) bool { return g.name == name })
		if at < 0 {
			at, groups = len(groups), append(groups, group{name: name})
		}
		groups[at].cells = append(groups[at].cells, &f.cells[i])
	}
	slates = make([]Slate, 0, len(groups))
	for _, g := range groups {
		slates = append(slates, f.slate(g.name, g.cells))
	}
	slates = append(append(slates, f.mail()...), f.pipes()...)
	for ; len(slates) > mostSlates; unlisted++ {
		worst := 0
		for i, slate := range slates {
			if slate.Rank >= slates[worst].Rank {
				worst = i
			}
		}
		slates = slices.Delete(slates, worst, worst+1)
	}
	return slates, unlisted
}

func (f *frame) mail() []Slate {
	var slates []Slate
	for _, mail := range meaning.AllMail(f.m) {
		slates = append(slates, kernelSlate(f.Lang.Text(mail.Name), mail.Contents))
	}
	return slates
}

// kernelSlate shows something that no variable of the program holds.
func kernelSlate(name, contents string) Slate {
	cell := Cell{Name: name, Kind: "variable", Value: contents, Holders: crowdOf(nil), Waiters: crowdOf(nil)}
	return Slate{Name: name, Cells: []Cell{cell}, Rank: 1}
}

func (f *frame) slate(name string, cells []*placedCell) Slate {
	slate := Slate{Name: name, Cut: len(cells) > mostCells, Rank: f.rank(cells[0])}
	latest := 0
	for i := range cells {
		slate.Rank = min(slate.Rank, f.rank(cells[i]))
		if cells[i].usedAt > cells[latest].usedAt {
			latest = i
		}
	}
	page := cells[latest/mostCells*mostCells:]
	slate.Cells = make([]Cell, min(len(page), mostCells))
	for i := range slate.Cells {
		slate.Cells[i] = page[i].Cell
		if _, index, _, indexed := splitIndex(page[i].Name); indexed {
			slate.Cells[i].Label = indexLabel(index)
		}
	}
	for i, line := range f.story.lines {
		if line.number == page[0].place.Address/cacheLineSize {
			slate.Line = &CacheLine{ID: i, Text: f.Lang.T("scene.cache-line", "count", line.changes)}
		}
	}
	return slate
}

func (f *frame) rank(c *placedCell) int {
	switch {
	case c.usedAt > 0 && c.usedAt == f.story.places.clock:
		return 0
	case c.Waiters.Count > 0 || len(c.Copies) > 0:
		return 1
	case c.Kind != "variable":
		return 2
	case c.foreseen:
		return 3
	default:
		return 4
	}
}

func (f *frame) legend(slates []Slate) map[string]string {
	legend := map[string]string{}
	for _, slate := range slates {
		for _, cell := range slate.Cells {
			for _, c := range cell.Copies {
				legend[c.Kind] = f.Lang.T("scene.legend-" + c.Kind)
			}
		}
	}
	return legend
}

func indexLabel(index int) string { return "[" + strconv.Itoa(index) + "]" }

func (f *frame) pipes() []Slate {
	var slates []Slate
	for _, pipe := range meaning.OpenPipes(f.m) {
		slate := kernelSlate(f.Lang.Text(pipe.Name()), pipe.Contents())
		slate.Cells[0].Label = f.Lang.Text(pipe.Writers())
		slates = append(slates, slate)
	}
	return slates
}
