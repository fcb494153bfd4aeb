package locks

import (
	"context"

	"molinete/internal/check"
	"molinete/internal/course"
	"molinete/internal/engine"
	"molinete/internal/grade"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/jobs"
	"molinete/internal/lang/diag"
	"molinete/internal/session/saved"
)

// Properties are those that locks are compared on.
var Properties = []check.Property{check.Exclusion, check.Progress, check.StarvationFree}

// Machines are those that locks are compared on: each model with a core for every thread, and then one core. The last
// is checked as sc, since on one core every model behaves so.
var Machines = []engine.Config{{Model: hw.Models[0]}, {Model: hw.Models[1]}, {Model: hw.Models[2]}, {Model: hw.Models[3]}, {Cores: 1}}

// Row is a lock's line of the table. It is shared: do not change it.
type Row struct {
	Needs []string `json:"needs"`
	// Cells has one for each of the Machines.
	Cells []Cell `json:"cells"`
	// Rounds says that the workers stop after some rounds, so that freedom from starvation proves little.
	Rounds bool `json:"rounds,omitempty"`
	// Crash says on which model a run first faults or fails an assertion, and how. The verdicts say nothing of what would follow.
	Crash jobs.Text `json:"crash,omitempty"`
}

// Cell is the check on one machine.
type Cell struct {
	// Verdicts has one for each of the Properties.
	Verdicts []check.Verdict `json:"verdicts"`
	// Sizes are those that it was made with, where they are below the lock's own.
	Sizes map[string]string `json:"sizes,omitempty"`
}

// Row checks the lock on every machine, unless that has been done. The owner is as in [jobs.Request].
func (l *Lock) Row(ctx context.Context, pool *jobs.Pool, owner string) (*Row, error) {
	if known := keep(l, &l.row, nil); known != nil {
		return known, nil
	}
	row, settled, sizes := &Row{}, true, l.sizes()
	for _, machine := range Machines {
		request := jobs.Request{Job: jobs.Job{Spec: l.Program.Spec()}, Owner: owner, Background: true}
		request.Job.Machine = machine
		request.Job = request.Job.WithSizes(sizes[machine.Model])
		request.Job.Properties = append([]check.Property{check.FaultFree, check.Assertions}, Properties...)
		result, err := pool.Run(ctx, request)
		if err != nil {
			return nil, err
		}
		if result.Refusal != nil {
			return nil, i18n.M("run.bad-source", "cause", result.Refusal[i18n.English])
		}
		row.add(result, machine.WithDefaults().Model, sizes[machine.Model])
		settled = settled && !result.CutShort
	}
	program, diagnostics := compile(l.Program, pool)
	if program == nil {
		return nil, diagnostics[len(diagnostics)-1].Message
	}
	if row.Needs = needsOf(program); settled {
		keep(l, &l.row, row)
	}
	return row, nil
}

func compile(doc saved.Document, pool *jobs.Pool) (*isa.Program, []diag.Diagnostic) {
	spec := doc.Spec()
	spec.Host.Yield = pool.GiveWay
	return spec.CompileShared()
}

// sizes keeps the checks on the weaker models small enough to finish.
func (l *Lock) sizes() jobs.Sizes {
	if l.Scenario == nil {
		return jobs.Sizes{"weak": {jobs.BufferSize: "2"}}
	}
	return course.SmallerSizes(l.Program)
}

func (r *Row) add(result *jobs.Result, model hw.Model, sizes map[string]string) {
	cell := Cell{Sizes: sizes}
	for _, property := range Properties {
		cell.Verdicts = append(cell.Verdicts, result.Reports[i18n.English].Properties[property].Verdict)
	}
	r.Cells, r.Rounds = append(r.Cells, cell), r.Rounds || len(result.Outcomes) > 0
	for _, property := range []check.Property{check.FaultFree, check.Assertions} {
		if result.Traces[property] != nil && r.Crash == nil {
			r.Crash = jobs.Text{}
			for lang, report := range result.Reports {
				r.Crash[lang] = lang.T("locks.crash", "model", grade.ModelName(model), "how", report.Properties[property].Summary)
			}
		}
	}
}

// excludes reports whether the lock keeps threads apart on a machine.
func (c Cell) excludes() bool { return c.Verdicts[0] == check.Holds }
