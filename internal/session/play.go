package session

// A run that plays moves in short bursts and lets go of the lock between them, so it can always be paused. The bursts
// of a fast run wait for their turn, so all the endless loops of a lab together cost a bounded share of the cores.

import (
	"context"
	"errors"
	"slices"
	"time"

	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/i18n"
	"molinete/internal/limits/turns"
	"molinete/internal/session/history"
	"molinete/internal/session/meaning"
	"molinete/internal/session/view"
)

// The limits on running to the end, after which the run pauses and says so.
const (
	MaxFinishSteps = 50_000
	MaxFinishTime  = 10 * time.Second
)

const (
	usualPace = 450 * time.Millisecond // between steps at speed 1
	// A burst that follows one shorter than briefBurst needs no turn.
	briefBurst = 500 * time.Microsecond
	// finishRest is the time between the bursts of a run to the end.
	finishRest = time.Millisecond
	// hurriedSpeed is that from which the scene's moments no longer pause the run.
	hurriedSpeed = 10
)

// errPause ends a play with nothing to say.
var errPause = errors.New("pause")

// player is one press of Play or of To the end.
type player struct {
	*Session
	toTheEnd bool
	// replays is whether it stops with the recorded moves, which is where a run from Check shows its fault.
	replays bool
	began   time.Time
	steps   int
	busy    bool // its last burst was not brief
}

// Play moves the run at the speed of the controls: through its recorded moves, and then as the scheduler picks.
// By hand it stops after the recorded moves; with none, it hands over to the scheduler.
func (s *Session) Play() error { return s.start(false) }

// Finish runs at full speed to the end, a breakpoint or a limit. By hand it stops after any recorded moves.
func (s *Session) Finish() error { return s.start(true) }

// Pause stops Play or Finish.
func (s *Session) Pause() error {
	return s.change(func() error {
		s.pause()
		return nil
	})
}

func (s *Session) pause() {
	if s.stopPlay != nil {
		s.stopPlay()
	}
	s.stopPlay, s.controls.Playing = nil, false
}

func (s *Session) start(toTheEnd bool) error {
	return s.drive(func() error {
		if !s.run.HasFuture() && s.run.Now().Over() {
			return ErrOver
		}
		if !s.run.HasFuture() && !toTheEnd {
			s.controls.Scheduler = Automatic
		}
		replays := s.controls.Scheduler == ByHand && s.run.HasFuture() && s.run.Moves().Len() > s.run.SetUp()
		ctx, cancel := context.WithCancel(context.Background())
		s.stopPlay, s.controls.Playing = cancel, true
		go (&player{Session: s, toTheEnd: toTheEnd, replays: replays, began: time.Now()}).play(ctx)
		return nil
	})
}

func (p *player) play(ctx context.Context) {
	for rest := time.Duration(0); ctx.Err() == nil; {
		select {
		case <-ctx.Done():
		case <-time.After(rest):
			rest = p.burstInTurn(ctx)
		}
	}
}

// burstInTurn never waits for the session's lock, since that would waste a turn that others are waiting for.
func (p *player) burstInTurn(ctx context.Context) time.Duration {
	rest := finishRest
	if p.busy || p.toTheEnd {
		if err := p.host.Turns.Take(ctx); err != nil {
			return rest
		}
		defer p.host.Turns.GiveAndRest()
	}
	if !p.mu.TryLock() {
		return rest
	}
	_ = p.unlockAfter(func() error { // a panic has been dealt with, and has ended the context
		if began := time.Now(); ctx.Err() == nil {
			rest = p.burst()
			p.busy = time.Since(began) > briefBurst
			p.publish()
		}
		return nil
	})
	return rest
}

// burst makes the moves that are due, and gives the time until the next are.
func (p *player) burst() time.Duration {
	rest := time.Duration(float64(usualPace) / p.controls.Speed)
	due := int(frameInterval/rest) + 1
	if rest *= time.Duration(due); p.toTheEnd {
		rest, due = finishRest, MaxFinishSteps
	}
	for began := time.Now(); due > 0 && time.Since(began) < turns.Slice; due-- {
		if err := p.advance(); err != nil {
			if notice, told := errors.AsType[i18n.Message](err); told {
				p.announce(notice)
			}
			p.pause()
			break
		}
	}
	return rest
}

// advance makes one move. Its error says that the play is over, and may say why.
func (p *player) advance() error {
	_, recorded := p.run.Upcoming()
	if recorded || p.run.HasFuture() && !p.toTheEnd {
		p.run.Forward()
	} else if err := p.schedule(); err != nil {
		return err
	}
	p.steps++
	return p.reasonToPause()
}

func (p *player) schedule() error {
	move, ok := p.run.Picked()
	switch _, loops := p.run.LoopFrom(); {
	case !ok || loops:
		return errPause
	case p.toTheEnd:
		return p.makeAt(move, engine.ByRequest)
	default:
		return p.make(move)
	}
}

func (p *player) reasonToPause() error {
	now := p.run.Now()
	switch thread := now.Last.Move.Thread; {
	case p.atBreakpoint(now):
		return i18n.M("run.at-breakpoint", "thread", engine.ThreadName(thread), "line", now.Machine.Thread(thread).Pos().Line)
	case len(now.JustBroken) > 0:
		return rules.Explain(now.Machine, &now.Machine.Program().Rules[now.JustBroken[0]])[0]
	case now.OutputCut == now.Step:
		return i18n.M("run.output-cut", "limit", history.MaxOutputBytes>>20)
	case !p.run.HasFuture() && (now.Over() || p.controls.Scheduler == ByHand && (p.replays || !p.toTheEnd)):
		return errPause
	case p.toTheEnd && !p.replays && (p.steps >= MaxFinishSteps || time.Since(p.began) > MaxFinishTime):
		return i18n.M("run.still-running", "count", p.steps)
	case !p.toTheEnd && p.controls.Speed < hurriedSpeed && now.Story.Pauses():
		return errPause
	default:
		return nil
	}
}

// atBreakpoint reports whether the last move brought its thread to the start of a line with a breakpoint.
func (p *player) atBreakpoint(now *history.State) bool {
	last := now.Last
	if len(p.controls.Breakpoints) == 0 || last.Move.Kind == engine.Drain || last.Move.Kind == engine.Switch || last.Event.Kind == engine.EventBlock {
		return false
	}
	site := meaning.SiteOf(now.Machine, last.Move.Thread)
	return !last.LeadsOnTo(site) && slices.Contains(p.controls.Breakpoints, view.PlaceOf(site.Info().Pos))
}

// Playing reports whether the run is moving by itself.
func (s *Session) Playing() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.controls.Playing
}
