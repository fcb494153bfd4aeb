package check

// What a program can print. The check itself leaves out all that only decides what is printed, so the same search is
// made once more on a variant of the program in which that counts. No verdict and no count depends on it.

import (
	"context"
	"slices"
	"time"

	"molinete/internal/check/explain"
	"molinete/internal/check/outputs"
	"molinete/internal/check/space"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// Outputs is the different texts that the runs which end normally write to standard output.
type Outputs struct {
	Texts []string // in byte order; at most [outputs.Most]
	// Complete is whether there is no other. If not, Reason says why.
	Complete bool
	Reason   i18n.Message
}

// Answer says whether some run prints a text.
type Answer string

// The answers.
const (
	Yes    Answer = "yes"
	No     Answer = "no"
	Unsure Answer = "unknown"
)

// Prints is the answer to whether some run prints just one text and ends normally.
type Prints struct {
	Text   string
	Answer Answer
	Reason i18n.Message // why it is Unsure
	Trace  *trace.Trace // such a run, which has been replayed
	Steps  []explain.Step
}

// WithoutOutputs gives the options for a further check of which only the verdicts matter.
func (o Options) WithoutOutputs() Options {
	o.Outputs, o.Prints = false, nil
	return o
}

func (o Options) asksAboutOutput() bool { return o.Outputs || o.Prints != nil }

// withPrinting gives a variant of a program in which what is printed matters. It takes the same steps.
func withPrinting(p *isa.Program) *isa.Program {
	variant := *p
	variant.Funcs, variant.Printing = nil, true
	for _, fn := range p.Funcs {
		copied := *fn
		copied.Code = slices.Clone(fn.Code)
		for pc := range copied.Code {
			if in := &copied.Code[pc]; p.TraitsOf(in)&isa.Prints != 0 {
				in.Inert = 0
			}
		}
		variant.Funcs = append(variant.Funcs, &copied)
	}
	analysis.Prepare(&variant)
	return &variant
}

// printSearch is a search whose steps have their texts.
type printSearch struct {
	*checker
	lack i18n.Message // why its graph may lack some runs, if it may
	// seeded is what the default run prints, if the graph may lack it and it ends normally.
	seeded *trace.Trace
}

// addOutputs answers what the options ask about output, by the deadline.
func (c *checker) addOutputs(ctx context.Context, r *Report, deadline time.Time) {
	p := &printSearch{checker: c}
	if c.space = nil; !r.Complete || len(r.Outcomes) > 0 {
		p.search(ctx, r, deadline)
	}
	ctx, stop := context.WithTimeout(ctx, max(time.Until(deadline), 0)+reportTime/2)
	defer stop()
	if p.lack.ID != "" {
		p.runSeeded(ctx)
	}
	if c.Prints != nil {
		r.Prints = p.find(ctx, *c.Prints)
	}
	if c.Outputs {
		r.Outputs = p.list(ctx)
	}
	r.AnyModel, r.Elapsed = false, time.Since(c.began)
}

func (p *printSearch) search(ctx context.Context, r *Report, deadline time.Time) {
	if r.Shortfall == OverLimit {
		p.lack, deadline = r.Reason, time.Now().Add(min(time.Until(deadline), afterRunaway))
	}
	ctx, stop := context.WithDeadline(ctx, deadline.Add(-max(time.Until(deadline), 0)/8))
	defer stop()
	s := space.New(p.start.With(withPrinting(r.Program), nil), space.Options{
		Context: ctx, Reductions: space.AllReductions &^ p.Without, Cycles: true, Memory: (p.Memory - p.Overhead) / 2,
	})
	for more := true; more && ctx.Err() == nil; p.start.Yield() {
		more = s.Advance()
	}
	switch limit, limited := s.Found.Endings[engine.OverLimit]; {
	case p.lack.ID != "":
	case limited:
		p.lack = limit.Step.Ending.Message
	case s.Full():
		p.lack = i18n.M("check.out-of-memory", "memory", p.Memory>>20)
	case !s.Complete():
		p.lack = p.lateness(ctx)
	case s.Found.Sampled != "":
		p.lack = i18n.M("check.sampled", "name", s.Found.Sampled)
	}
	p.space, r.OutputsCutShort = s, !s.Complete() && r.Shortfall != OverLimit
}

func (p *printSearch) runSeeded(ctx context.Context) {
	const mostMoves = 200_000
	var moves []engine.Move
	drive.Run(ctx, p.start.Clone(), drive.Options{
		Seed: drive.DefaultSeed, Steps: mostMoves, Turns: mostMoves * drive.TurnsPerStep,
		Observe: func(move engine.Move, _ *engine.Result) bool { moves = append(moves, move); return true },
	})
	if _, ends := p.textOf(trace.Of(moves)); ends {
		p.seeded = new(trace.Of(moves))
	}
}

// textOf replays a trace, and gives what it prints and whether it ends normally.
func (p *printSearch) textOf(t trace.Trace) (string, bool) {
	const standardOutput = 1
	var text []byte
	m := p.start.Clone()
	m.Output = func(stream int, more []byte) {
		if stream == standardOutput {
			text = append(text, more...)
		}
	}
	drive.Replay(m, t.Moves(m), func(move engine.Move) bool { m.Apply(move); return true })
	return string(text), m.Ending() != nil && m.Ending().Kind == engine.Exited
}

func (p *printSearch) list(ctx context.Context) *Outputs {
	listed, all := &Outputs{Reason: p.lack}, true
	if p.space != nil {
		listed.Texts, all = outputs.List(ctx, p.space, p.Memory/4)
	}
	if p.seeded != nil && len(listed.Texts) < outputs.Most {
		text, _ := p.textOf(*p.seeded)
		listed.Texts = slices.Compact(slices.Sorted(slices.Values(append(listed.Texts, text))))
	}
	switch listed.Complete = all && p.lack.ID == ""; {
	case all:
	case len(listed.Texts) == outputs.Most:
		listed.Reason = i18n.M("check.many-outputs", "most", outputs.Most)
	case p.lack.ID == "":
		listed.Reason = i18n.M("check.large-outputs")
	}
	return listed
}

func (p *printSearch) find(ctx context.Context, text string) *Prints {
	var moves []engine.Move
	sure := true
	if p.space != nil {
		moves, sure = outputs.Find(ctx, p.space, text, p.Memory/4)
	}
	for _, t := range []*trace.Trace{new(trace.Of(moves)), p.seeded} {
		if t == nil {
			continue
		}
		if printed, ends := p.textOf(*t); ends && printed == text {
			return &Prints{Text: text, Answer: Yes, Trace: t, Steps: explain.Tell(p.start, *t).Steps}
		}
	}
	switch {
	case p.lack.ID != "":
		return &Prints{Text: text, Answer: Unsure, Reason: p.lack}
	case moves != nil:
		return &Prints{Text: text, Answer: Unsure, Reason: i18n.M("check.no-replay")}
	case !sure:
		return &Prints{Text: text, Answer: Unsure, Reason: i18n.M("check.large-outputs")}
	default:
		return &Prints{Text: text, Answer: No}
	}
}

// OutputsDocument is what a report says of output, in one language.
type OutputsDocument struct {
	Outputs         []string        `json:"outputs,omitzero"`
	OutputsComplete *bool           `json:"outputs_complete,omitempty"`
	OutputsReason   string          `json:"outputs_reason,omitempty"`
	Prints          *PrintsDocument `json:"prints,omitempty"`
}

// PrintsDocument is Prints in one language.
type PrintsDocument struct {
	Text   string         `json:"text"`
	Answer Answer         `json:"answer"`
	Reason string         `json:"reason,omitempty"`
	Trace  []StepDocument `json:"trace,omitempty"`
}

func (r *Report) outputsIn(lang i18n.Lang) (d OutputsDocument) {
	if o := r.Outputs; o != nil {
		if d.Outputs, d.OutputsComplete = append([]string{}, o.Texts...), &o.Complete; !o.Complete {
			d.OutputsReason = lang.Text(o.Reason)
		}
	}
	if p := r.Prints; p != nil {
		if d.Prints = (&PrintsDocument{Text: p.Text, Answer: p.Answer, Trace: StepsIn(lang, r.Program, p.Steps)}); p.Answer == Unsure {
			d.Prints.Reason = lang.Text(p.Reason)
		}
	}
	return d
}
