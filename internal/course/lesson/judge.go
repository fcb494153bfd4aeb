package lesson

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/grade"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/session/meaning"
	"molinete/internal/session/saved"
)

// Tutor judges one reader's work, and shows them the way. All of its searching goes through the pool.
type Tutor struct {
	Checks *jobs.Pool
	// Owner is the reader, as in [jobs.Request].
	Owner string
	Lang  i18n.Lang
}

// Work is a student's answer: a choice, or the run in their workbench.
type Work struct {
	saved.Document
	Choice string `json:"choice"`
}

// Reply is what the tutor says.
type Reply struct {
	// Status is empty in a reply to "Show me".
	Status grade.Status `json:"status,omitempty"`
	Text   string       `json:"text"`
	// Answer is the right choice of a prediction.
	Answer string `json:"answer,omitempty"`
	// Run is a trace of the checker's, to be played.
	Run *saved.Document `json:"run,omitempty"`
	// Solution is a source that solves a fix.
	Solution string `json:"solution,omitempty"`
}

// Judge says whether work meets a part's goal.
func (t Tutor) Judge(ctx context.Context, p *Part, work Work) (Reply, error) {
	if p.Kind == Predict {
		return t.judgeChoice(ctx, p, work.Choice)
	}
	var reply Reply
	err := t.Checks.Do(ctx, jobs.Request{Owner: t.Owner}, func(ctx context.Context, budget jobs.Budget) bool {
		reply = t.judgeChallenge(ctx, p, work.Document, budget)
		return reply.Status == grade.Undetermined
	})
	if err != nil {
		return Reply{}, err
	}
	return reply, nil
}

func (t Tutor) judgeChoice(ctx context.Context, p *Part, choice string) (Reply, error) {
	reply, err := t.showAnswer(ctx, p)
	switch reply.Answer {
	case "":
		reply.Status = grade.Undetermined
	case choice:
		reply.Status, reply.Text = grade.Solved, t.Lang.T("lesson.right")+" "+reply.Text
	default:
		reply.Status, reply.Text = grade.Failed, t.Lang.T("lesson.wrong")+" "+reply.Text
	}
	return reply, err
}

func (t Tutor) judgeChallenge(ctx context.Context, p *Part, work saved.Document, budget jobs.Budget) Reply {
	challenge := p.Challenge.Yielding(t.Checks.GiveWay)
	if p.lostUpdate && losesUpdate(ctx, challenge, work) {
		return Reply{Status: grade.Solved, Text: t.Lang.T("lesson.lost")}
	}
	result := challenge.Judge(ctx, work, grade.Limits{Timeout: budget.Time, Memory: budget.Memory})
	reply := Reply{Status: result.Status, Text: result.Text[t.Lang]}
	switch failed := result.Status == grade.Failed; {
	case failed && p.lostUpdate:
		reply.Text = t.Lang.T("lesson.not-lost")
	case failed && p.Kind == Fix && result.Run != nil && len(result.Run.Moves) > 0:
		reply.Run = result.Run
	}
	return reply
}

// losesUpdate lets a newcomer stop at the loss itself, long before the assertion that it dooms.
func losesUpdate(ctx context.Context, c *grade.Challenge, work saved.Document) bool {
	m, err := c.BootFor(work)
	if err != nil {
		return false
	}
	var events []engine.Event
	m.Listener = func(event engine.Event) { events = append(events, event) }
	tracker, step, lost := meaning.NewTracker(), 0, false
	drive.Replay(m, slices.Values(work.Made()), func(move engine.Move) bool {
		from := meaning.SiteOf(m, move.Thread)
		events, step = nil, step+1
		m.Apply(move)
		lost = tracker.Observe(m, step, move, from, events).Lost != nil
		return !lost && ctx.Err() == nil
	})
	return lost
}

// Show answers "Show me": with the checker's trace where there is one, and for a fix with its solution.
func (t Tutor) Show(ctx context.Context, p *Part) (Reply, error) {
	switch p.Kind {
	case Fix:
		return Reply{Text: t.Lang.T("lesson.solution"), Solution: p.Solution}, nil
	case Predict:
		return t.showAnswer(ctx, p)
	default:
		return t.showBreak(ctx, p)
	}
}

func (t Tutor) showBreak(ctx context.Context, p *Part) (Reply, error) {
	properties := p.Challenge.Properties
	result, err := t.check(ctx, p, properties)
	if err != nil {
		return Reply{}, err
	}
	at := slices.IndexFunc(properties, func(property check.Property) bool { return result.Traces[property] != nil })
	if at < 0 {
		return Reply{Text: t.Lang.T("lesson.found-nothing")}, nil
	}
	return Reply{Text: t.Lang.T("lesson.watch"), Run: p.runOf(result.Traces[properties[at]])}, nil
}

func (t Tutor) showAnswer(ctx context.Context, p *Part) (Reply, error) {
	result, err := t.check(ctx, p, p.Question.properties())
	if err != nil {
		return Reply{}, err
	}
	found, trace := p.Question.find(result, t.Lang), result.Traces[p.Question.property]
	if found.outcome != "" || found.label != "" {
		request := jobs.Request{Job: jobs.Job{Spec: p.Program.Spec()}, Owner: t.Owner}
		request.Job.Kind, request.Job.Outcome, request.Job.Label = jobs.Reach, found.outcome, found.label
		if result, err = t.Checks.Run(ctx, request); err != nil {
			return Reply{}, err
		}
		trace = result.Reached
	}
	return Reply{Text: found.text, Answer: found.choice, Run: p.runOf(trace)}, nil
}

func (t Tutor) check(ctx context.Context, p *Part, properties []check.Property) (*jobs.Result, error) {
	request := jobs.Request{Job: jobs.Job{Spec: p.Program.Spec()}, Owner: t.Owner}
	request.Job.Properties = properties
	return t.Checks.Run(ctx, request)
}

func (p *Part) runOf(trace *jobs.Trace) *saved.Document {
	if trace == nil || trace.TooLong() {
		return nil
	}
	run := p.Program.WithTrace(trace.Moves(), trace.LoopFrom)
	return &run
}
