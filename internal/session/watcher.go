package session

// A watcher is sent no backlog. It is told that the session has changed, and when it is ready it takes one frame
// that shows how things stand then. So a slow one sees fewer frames, and holds nobody up.

import (
	"context"
	"encoding/json"
	"slices"
	"sort"
	"time"

	"golang.org/x/time/rate"

	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

// MaxFramesPerSecond is the most that one watcher is given.
const MaxFramesPerSecond = 30

const (
	frameInterval = time.Second / MaxFramesPerSecond
	maxPosted     = 64
	// A playing run whose frames are costly gets fewer: each is followed by a rest this many times as long.
	restPerWork = 9
	wakeRetry   = 500 * time.Millisecond
)

// Frame is how a session stands. Its view is whole but for the chips; its other parts say what has changed since the watcher's last.
type Frame struct {
	Type     string                   `json:"type"` // always "frame"
	Program  *Listing                 `json:"program,omitempty"`
	Moves    *Change[saved.Move]      `json:"moves,omitempty"`
	Output   *Change[history.Printed] `json:"output,omitempty"`
	Chips    *view.ChipChange         `json:"chips,omitempty"`
	Controls Controls                 `json:"controls"`
	// View is encoded once for all the watchers that share a language. It is absent without a run.
	View   *view.Encoded `json:"view,omitempty"`
	Notice string        `json:"notice,omitempty"`
}

// AppendJSON is quicker than [json.Marshal], which would read the whole view again.
func (f Frame) AppendJSON(to []byte) ([]byte, error) {
	view := f.View
	f.View = nil
	rest, err := json.Marshal(&f)
	if err != nil || view == nil {
		return append(to, rest...), err
	}
	to = append(append(to, rest[:len(rest)-1]...), `,"view":`...)
	return append(view.Append(to), '}'), nil
}

// Listing is a program as its watchers are told of it.
type Listing struct {
	Analysis
	Document saved.Document `json:"document"`
	Topic    string         `json:"topic,omitempty"`
	Title    string         `json:"title"`
	About    string         `json:"about,omitempty"`
	Rewrites []Rewrite      `json:"rewrites,omitempty"`
}

// Change turns the list that a watcher has into the present one: keep its first items, and add these.
type Change[T any] struct {
	Keep int `json:"keep"`
	Add  []T `json:"add"`
}

// Watcher is one reader of a session. One goroutine calls Next; any may Post.
type Watcher struct {
	session *Session
	lang    i18n.Lang
	changed chan struct{}
	posted  chan any
	pace    *rate.Limiter
	// restUntil puts off the next frame after one that was costly, or could not be made.
	restUntil time.Time

	// What it has been given, guarded by the session's lock.
	program *Program
	moves   int // how many of those it has are still the run's
	printed int // the step up to which the output that it has is still the run's
	chips   view.SeenChips
	notice  *i18n.Message
}

// Watch adds a watcher, whose first frame has everything. Close it when it is done with.
func (s *Session) Watch(lang i18n.Lang) *Watcher {
	w := &Watcher{
		session: s, lang: lang, changed: make(chan struct{}, 1), posted: make(chan any, maxPosted),
		pace: rate.NewLimiter(MaxFramesPerSecond, 1),
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.watchers = append(s.watchers, w)
	w.outdate(0)
	return w
}

// Close takes the watcher off its session.
func (w *Watcher) Close() {
	w.session.mu.Lock()
	defer w.session.mu.Unlock()
	w.session.watchers = slices.DeleteFunc(w.session.watchers, func(other *Watcher) bool { return other == w })
}

// outdate notes a change, through which that many leading moves have stayed as they were.
func (w *Watcher) outdate(unchanged int) {
	w.moves, w.printed = min(w.moves, unchanged), min(w.printed, unchanged)
	if w.session.program == nil {
		return
	}
	select {
	case w.changed <- struct{}{}:
	default:
	}
}

// Post queues a message for this watcher alone, such as a reply. It arrives after the frame of every change made
// before it. While the queue is full, Post waits.
func (w *Watcher) Post(ctx context.Context, message any) error {
	select {
	case w.posted <- message:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Next waits for a batch: a *Frame if the session has changed, and then the messages posted.
func (w *Watcher) Next(ctx context.Context) ([]any, error) {
	var posts []any
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-w.changed:
	case message := <-w.posted:
		if posts = append(posts, message); len(w.changed) == 0 {
			return posts, nil
		}
	}
	if err := w.waitForPace(ctx); err != nil {
		return nil, err
	}
	for range len(w.posted) {
		posts = append(posts, <-w.posted)
	}
	var frame *Frame
	if err := w.session.locked(func() (err error) { frame, err = w.frame(); return err }); err != nil {
		return posts, nil //nolint:nilerr // another frame is due, which says if the run was dropped
	}
	return append([]any{frame}, posts...), nil
}

func (w *Watcher) waitForPace(ctx context.Context) error {
	if rest := time.Until(w.restUntil); rest > 0 {
		select {
		case <-ctx.Done():
		case <-time.After(rest):
		}
	}
	return w.pace.Wait(ctx)
}

func (w *Watcher) frame() (*Frame, error) {
	s := w.session
	if err := s.wake(); err != nil {
		w.restUntil = time.Now().Add(wakeRetry)
		w.outdate(w.moves)
		return nil, err
	}
	if began := time.Now(); s.controls.Playing {
		defer func() { w.restUntil = time.Now().Add(min(restPerWork*time.Since(began), wakeRetry)) }()
	}
	select {
	case <-w.changed:
	default:
	}
	frame := &Frame{Type: "frame", Controls: s.controls}
	if s.run != nil {
		var err error
		if frame.View, err = s.view(w.lang); err != nil {
			return nil, err
		}
		frame.Moves, frame.Output, frame.Chips = w.newMoves(), w.newOutput(), s.series[w.lang].Chips(&w.chips)
	}
	if w.program != s.program {
		w.program = s.program
		frame.Program = &Listing{Analysis: s.program.Analysis(w.lang), Document: s.program.Document, Rewrites: s.program.Rewrites(w.lang)}
		frame.Program.Topic, frame.Program.Title = s.program.heading(w.lang)
		frame.Program.About = s.program.about(w.lang)
	}
	if w.notice != nil {
		frame.Notice, w.notice = w.lang.Text(*w.notice), nil
	}
	return frame, nil
}

func (s *Session) view(lang i18n.Lang) (*view.Encoded, error) {
	if encoded, made := s.views[lang]; made {
		return encoded, nil
	}
	if s.series[lang] == nil {
		s.series[lang] = &view.Series{Lang: lang}
	}
	encoded, err := s.series[lang].Encode(s.run, s.script(lang))
	if err == nil {
		s.views[lang] = encoded
	}
	return encoded, err
}

func (w *Watcher) newMoves() *Change[saved.Move] {
	moves := w.session.run.Moves()
	change := &Change[saved.Move]{Keep: w.moves, Add: moves.From(w.moves)}
	w.moves = moves.Len()
	return change
}

func (w *Watcher) newOutput() *Change[history.Printed] {
	now := w.session.run.Now()
	keep := sort.Search(len(now.Output), func(i int) bool { return now.Output[i].Step > w.printed })
	w.printed = now.Step
	return &Change[history.Printed]{Keep: keep, Add: append([]history.Printed{}, now.Output[keep:]...)}
}
