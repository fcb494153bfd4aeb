package session

// The commands that move a run by hand.

import (
	"context"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/meaning"
	"molinete/internal/session/saved"
)

// maxLineMoves bounds a step by line.
const maxLineMoves = 32

// Step moves a thread by one operation or one line, as the controls say.
func (s *Session) Step(thread int) error {
	return s.driveThread(thread, func(m *engine.Machine) error {
		move, ok := history.MoveOf(m, thread)
		if !ok {
			return refusal("run.cannot-step", thread)
		}
		return s.stride(move)
	})
}

// Choose makes one of a thread's moves, by its place in the view's choices: a stale value, say, or whom to wake.
func (s *Session) Choose(thread, choice int) error {
	return s.driveThread(thread, func(m *engine.Machine) error {
		moves := m.ThreadMoves(thread, nil)
		if choice < 0 || choice >= len(moves) {
			return refusal("run.no-such-choice", thread)
		}
		return s.make(moves[choice])
	})
}

// Drain sends an entry of a thread's store buffer to memory. Entry 0 is the oldest.
func (s *Session) Drain(thread, entry int) error {
	return s.driveThread(thread, func(m *engine.Machine) error {
		move := engine.Move{Kind: engine.Drain, Thread: thread, Choice: entry}
		if !m.Allowed(move) {
			return refusal("run.cannot-drain", thread)
		}
		return s.make(move)
	})
}

// Stop ends a thread for good, as a crash would.
func (s *Session) Stop(thread int) error {
	return s.driveThread(thread, func(m *engine.Machine) error {
		move := engine.Move{Kind: engine.Stop, Thread: thread}
		if !m.Allowed(move) {
			return refusal("run.cannot-stop", thread)
		}
		return s.make(move)
	})
}

// Signal sends a signal from outside to the first process that expects it. A run that plays goes on playing.
func (s *Session) Signal(number int) error {
	return s.change(func() error {
		if err := s.needRun(); err != nil {
			return err
		}
		for _, move := range s.run.Now().Machine.AllSignalMoves() {
			if move.Choice == number {
				return s.run.Make(move, nil)
			}
		}
		return i18n.M("run.cannot-signal", "number", number)
	})
}

// Next takes the recorded step that follows, or else a new one: by hand, of the preferred thread or the next that
// can move; otherwise the scheduler's.
func (s *Session) Next(prefer int) error {
	return s.drive(func() error {
		if s.run.HasFuture() {
			s.forward()
			return nil
		}
		move, ok := s.run.Picked()
		if !ok {
			return ErrOver
		}
		if s.controls.Scheduler == ByHand {
			move = s.nextByHand(prefer, move)
		}
		return s.stride(move)
	})
}

// Back undoes one operation or one line. The moves undone stay as the run's future.
func (s *Session) Back() error {
	return s.drive(func() error {
		step := s.run.Now().Step - 1
		for s.controls.By == ByLine && s.run.Step(step) != nil && s.run.Step(step+1).Continues(s.run.Step(step)) {
			step--
		}
		s.run.Seek(step)
		return nil
	})
}

// Seek shows the state after that many moves.
func (s *Session) Seek(step int) error {
	return s.drive(func() error {
		s.run.Seek(step)
		return nil
	})
}

// Restart goes back to where the threads were ready, keeping the moves to replay. From there it forgets them,
// and so a run of an earlier format gives way to one of the present.
func (s *Session) Restart() error {
	var outdated *saved.Document
	err := s.drive(func() error {
		if doc := s.program.Document; doc.Version != saved.Version && s.run.Now().Step == s.run.SetUp() {
			outdated = &doc
		}
		s.run.Restart()
		return nil
	})
	if outdated == nil {
		return err
	}
	return s.Open(context.Background(), *outdated)
}

func refusal(id string, thread int) error { return i18n.M(id, "thread", engine.ThreadName(thread)) }

func (s *Session) driveThread(thread int, move func(*engine.Machine) error) error {
	return s.drive(func() error {
		switch now := s.run.Now(); {
		case thread < 0 || thread >= now.Machine.Threads():
			return i18n.M("run.no-such-thread", "number", thread)
		case now.Over():
			return ErrOver
		default:
			return move(now.Machine)
		}
	})
}

func (s *Session) nextByHand(prefer int, otherwise engine.Move) engine.Move {
	m := s.run.Now().Machine
	first := max(prefer, 0)
	if prefer < 0 && m.Threads() > 1 {
		first = 1
	}
	for offset := range m.Threads() {
		if move, ok := history.MoveOf(m, (first%m.Threads()+offset)%m.Threads()); ok {
			return move
		}
	}
	return otherwise
}

func (s *Session) make(move engine.Move) error { return s.makeAt(move, s.controls.grain()) }

func (s *Session) makeAt(move engine.Move, grain engine.Grain) error {
	if move.Kind == engine.Drain || move.Kind == engine.Reach || move.Kind == engine.Stop || move.Kind == engine.Switch {
		return s.run.Make(move, nil)
	}
	move.Grain = grain
	return s.run.Make(move, s.controls.pausesAt())
}

// stride makes a move and, when stepping by line, the rest of its thread's line.
func (s *Session) stride(move engine.Move) error {
	err := s.make(move)
	for count := 1; err == nil && count < maxLineMoves && s.midLine(); count++ {
		next, ok := history.MoveOf(s.run.Now().Machine, move.Thread)
		if !ok {
			break
		}
		err = s.make(next)
	}
	return err
}

func (s *Session) forward() {
	s.run.Forward()
	for s.midLine() {
		if next, recorded := s.run.Upcoming(); !recorded || next.Thread != s.run.Now().Last.Move.Thread {
			return
		}
		s.run.Forward()
	}
}

// midLine reports whether a step by line has yet to finish the line of the last move.
func (s *Session) midLine() bool {
	now := s.run.Now()
	last := now.Last
	return s.controls.By == ByLine && !now.Over() && last.LeadsOnTo(meaning.SiteOf(now.Machine, last.Move.Thread))
}
