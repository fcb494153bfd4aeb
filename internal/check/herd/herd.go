// Package herd does for a litmus test what the tool of that name does: it lists every outcome on a memory model.
package herd

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/litmus"
)

// Result is what a test can do on one memory model.
type Result struct {
	// Outcomes are those that pass the test's filter, in the order of their texts.
	Outcomes []litmus.Outcome
	// Exists is whether some outcome satisfies the condition, whatever the quantifier.
	Exists bool
	// Complete is whether those are all. If not, Reason says why.
	Complete bool
	Reason   i18n.Message
}

// Run gathers every outcome of a test, with store buffers that never fill. Only the limits of the options count.
func Run(ctx context.Context, test *litmus.Test, model hw.Model, limits check.Options) (*Result, error) {
	m, err := sys.Boot(test.Quiet(), engine.Setup{Config: engine.Config{Model: model, Buffer: engine.MaxBuffer}})
	if err != nil {
		return nil, err
	}
	options := check.Options{Properties: []check.Property{}, Timeout: limits.Timeout, Memory: limits.Memory}
	if test.MayFault() {
		options.Properties = []check.Property{check.FaultFree}
	}
	report := check.Run(ctx, m, options)
	if report.Has(check.Violated) {
		return nil, report.Results[check.FaultFree].Summary[0]
	}
	var finals [][]uint64
	for _, outcome := range report.Outcomes {
		finals = append(finals, valuesOf(outcome.Values, report.Program))
	}
	r := &Result{Outcomes: test.Outcomes(finals), Complete: report.Complete, Reason: report.Reason}
	r.Exists = slices.ContainsFunc(r.Outcomes, func(o litmus.Outcome) bool { return o.Satisfies })
	return r, nil
}

func valuesOf(outcome engine.Outcome, program *isa.Program) (values []uint64) {
	for _, value := range outcome.Values(program) {
		values = append(values, value.Bits())
	}
	return values
}
