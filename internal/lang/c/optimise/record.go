package optimise

import (
	"slices"

	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// maxRewrites is how many are listed.
const maxRewrites = 200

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
