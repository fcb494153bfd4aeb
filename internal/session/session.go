// Package session is one live run: commands come in, and any number of watchers see where it stands.
//
// It knows nothing of sockets. Its parts are packages of their own: saved (the document), history (moves and jumps),
// meaning and narrate (what a step amounts to, and its words), hardware (caches and cycles), scene, and view.
package session

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

// A command that cannot be carried out fails with an [i18n.Message], such as these, and changes nothing.
var (
	ErrNoProgram = i18n.M("run.no-program")
	ErrOver      = i18n.M("run.over")
)

// ErrBroken is a fault of ours. The session has lost its run, but can open a document again.
var ErrBroken = errors.New("the session panicked")

// Session is a run and its watchers. It is safe for concurrent use.
type Session struct {
	accounting

	mu       sync.Mutex
	program  *Program         // nil until a document is opened
	run      *history.Run     // nil unless the program compiles and the session is awake
	dormant  *history.Dormant // stands for the run while it is not
	controls Controls
	stopPlay context.CancelFunc // set while it plays
	watchers []*Watcher
	views    map[i18n.Lang]*view.Encoded // of the present step, made when first asked for
	series   map[i18n.Lang]*view.Series
}

// NewSession makes a session with no program. Close it when it is done with.
func (h *Host) NewSession() *Session {
	s := &Session{controls: defaultControls(), views: map[i18n.Lang]*view.Encoded{}, series: map[i18n.Lang]*view.Series{}}
	s.host, s.idle = h, time.AfterFunc(DefaultIdle, s.sleepIfIdle)
	h.add(s)
	return s
}

// Close stops the session from playing, and takes it off its host. Its document can still be read.
func (s *Session) Close() {
	_ = s.change(func() error {
		s.pause()
		s.closed = true
		s.idle.Stop()
		return nil
	})
	s.host.remove(s)
}

// Open replaces the run with a document's. One that does not compile is opened too, with its diagnostics and no run.
func (s *Session) Open(ctx context.Context, doc saved.Document) error { return s.open(ctx, doc, nil) }

// OpenTrace is Open for moves that were found with nobody watching, such as the checker's: see
// [saved.Document.WithTrace] and [history.Run.Present]. It shows their start, ready to be stepped or played.
func (s *Session) OpenTrace(ctx context.Context, doc saved.Document, exact bool) error {
	return s.open(ctx, doc, func(run *history.Run) { run.Present(exact) })
}

func (s *Session) open(ctx context.Context, doc saved.Document, present func(*history.Run)) error {
	// The replay can take seconds, during which the watchers still see the old run.
	var program *Program
	var run *history.Run
	err := s.recovering(func() (err error) {
		if program, run, err = s.host.Load(ctx, doc); err != nil || run == nil {
			return err
		}
		if present != nil {
			present(run)
		}
		return s.host.admit(program.codeBytes + run.Size())
	})
	if err != nil {
		return err
	}
	return s.change(func() error {
		s.pause()
		clear(s.series)
		if s.program, s.run, s.dormant = program, run, nil; present != nil {
			s.controls.Scheduler = ByHand // so that Play stops where the trace does
		}
		return nil
	})
}

// ChooseScene draws the same run in another scene.
func (s *Session) ChooseScene(ctx context.Context, spec string) error {
	doc, err := s.Document()
	if err != nil {
		return err
	}
	doc.Scene = spec
	return s.Open(ctx, doc)
}

// Document saves the run as it stands.
func (s *Session) Document() (saved.Document, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.program == nil {
		return saved.Document{}, ErrNoProgram
	}
	doc, run := s.program.Document, s.dormant
	if s.run != nil {
		run = s.run.Dormant()
	}
	if run != nil {
		if doc.Moves, doc.Step = run.Moves.From(0), new(run.Step); run.LoopFrom >= 0 {
			doc.LoopFrom = new(run.LoopFrom)
		}
	}
	return doc, nil
}

// Inspect lends the run to a function, which must neither move it nor keep it.
func (s *Session) Inspect(look func(*history.Run)) error {
	return s.locked(func() error {
		if err := s.needRun(); err != nil {
			return err
		}
		look(s.run)
		return nil
	})
}

// Timeline gives a longer timeline than a view has, to be saved.
func (s *Session) Timeline(lang i18n.Lang) (timeline view.Timeline, err error) {
	err = s.Inspect(func(run *history.Run) { timeline = view.LongTimeline(run, lang, s.script(lang)) })
	return timeline, err
}

// drive stops any play, and moves the run.
func (s *Session) drive(move func() error) error {
	return s.change(func() error {
		if err := s.needRun(); err != nil {
			return err
		}
		s.pause()
		return move()
	})
}

func (s *Session) needRun() error {
	if err := s.wake(); err != nil || s.run != nil {
		return err
	}
	return ErrNoProgram
}

// change runs a function under the lock, and then tells the watchers.
func (s *Session) change(do func() error) error {
	return s.locked(func() error {
		defer s.publish()
		return do()
	})
}

// locked runs a function under the lock. If it panics, the run is in no known state, and is dropped.
func (s *Session) locked(do func() error) error {
	s.mu.Lock()
	return s.unlockAfter(do)
}

func (s *Session) unlockAfter(do func() error) error {
	defer s.host.trim(s)
	defer s.mu.Unlock()
	defer s.touch()
	err := s.recovering(do)
	if errors.Is(err, ErrBroken) {
		s.pause()
		s.run, s.dormant = nil, nil
		s.announce(i18n.M("run.broken"))
		s.publish()
	}
	return err
}

func (s *Session) recovering(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.host.logger().Error("a session panicked", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
			err = ErrBroken
		}
	}()
	return do()
}

func (s *Session) publish() {
	clear(s.views)
	unchanged := 0
	if s.run != nil {
		unchanged = s.run.TakeUnchanged()
	} else if s.dormant != nil {
		unchanged = s.dormant.Moves.Len()
	}
	for _, w := range s.watchers {
		w.invalidate(unchanged)
	}
}

// Announce shows a message to everyone who is watching.
func (s *Session) Announce(notice i18n.Message) {
	_ = s.change(func() error {
		s.announce(notice)
		return nil
	})
}

// announce adds a message to each watcher's next frame.
func (s *Session) announce(notice i18n.Message) {
	for _, w := range s.watchers {
		w.notice = &notice
	}
}
