package fences

import (
	"context"
	"fmt"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

// A probe is a call that carries its site's number, since inside a macro a position would not tell sites apart.
const (
	probeName    = "__fence_site"
	probePrelude = "#ifndef __FENCE_SITE\n#define __FENCE_SITE\nstatic void " + probeName + "(int site) {}\n#endif\n"
)

// probed is a program with a fence instruction at every site. One that is not chosen is relaxed: a step that does
// nothing but show in a trace.
type probed struct {
	program *isa.Program
	spec    program.Spec
	probes  []*isa.Instr // the Imm of each is its site's number plus one
	err     error
}

// probe also gives the sites that are left. The outline knows no types or expansions, so one may be where no call can stand.
func probe(ctx context.Context, source program.Spec, sites []*site) ([]*site, *probed) {
	source.Optimise = false
	p := compileProbes(source, sites)
	if p.err != nil {
		sites = usable(ctx, source, sites)
		p = compileProbes(source, sites)
	}
	return sites, p
}

func usable(ctx context.Context, source program.Spec, sites []*site) []*site {
	switch half := len(sites) / 2; {
	case ctx.Err() != nil || compileProbes(source, sites).err == nil:
		return sites
	case half == 0:
		return nil
	default:
		return slices.Concat(usable(ctx, source, sites[:half]), usable(ctx, source, sites[half:]))
	}
}

func compileProbes(source program.Spec, sites []*site) *probed {
	source, _ = source.Edit(changes(sites, func(i int) string { return fmt.Sprintf("%s(%d)", probeName, i) }), i18n.Message{})
	for i := range source.Files {
		source.Files[i].Text = probePrelude + source.Files[i].Text
	}
	p := &probed{spec: source}
	var diagnostics []diag.Diagnostic
	if p.program, diagnostics = source.Compile(); p.program == nil {
		_, p.err = source.Start(nil, diagnostics)
		return p
	}
	for _, f := range p.program.Funcs {
		for pc := range f.Code {
			if in := &f.Code[pc]; in.Op == isa.Call && p.program.Funcs[in.Imm].Name == probeName {
				*in = isa.Instr{Op: isa.Fence, Imm: lastConstant(f.Code[:pc]) + 1}
				f.Info[pc].Text = fmt.Sprint(probeName, in.Imm-1)
				p.probes = append(p.probes, in)
			}
		}
	}
	return p
}

func lastConstant(code []isa.Instr) int64 {
	for _, in := range slices.Backward(code) {
		if in.Op == isa.Const {
			return in.Imm
		}
	}
	return 0
}

// boot starts the program with fences at some sites. It changes the shared code, so a machine from an earlier
// call must not be used again.
func (p *probed) boot(chosen []int) (*engine.Machine, error) {
	if p.err != nil {
		return nil, p.err
	}
	for _, in := range p.probes {
		if in.Order = isa.Relaxed; slices.Contains(chosen, int(in.Imm-1)) {
			in.Order = isa.SeqCst
		}
	}
	analysis.Prepare(p.program)
	return p.spec.Start(p.program, nil)
}

// siteAt gives the site whose probe a move passes.
func (p *probed) siteAt(m *engine.Machine, move engine.Move) (site int, found bool) {
	if move.Kind != engine.Step || m.Status(move.Thread).Role != engine.RoleFence {
		return 0, false
	}
	_, err := fmt.Sscanf(m.Request(move.Thread).Code, probeName+"%d", &site)
	return site, err == nil
}
