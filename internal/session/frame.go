package session

import (
	"encoding/json"
	"sort"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

// Frame is how a session stands. Its view is whole but for the chips; its other parts say what has changed since the watcher's last.
type Frame struct {
	Type     string                   `json:"type" tstype:"'frame'"`
	Program  *Listing                 `json:"program,omitempty"`
	Moves    *Change[saved.Move]      `json:"moves,omitempty"`
	Output   *Change[history.Printed] `json:"output,omitempty"`
	Chips    *view.ChipChange         `json:"chips,omitempty"`
	Controls Controls                 `json:"controls"`
	// View is encoded once for all the watchers that share a language. It is absent without a run.
	View   *view.Encoded `json:"view,omitempty" tstype:"View"`
	Notice string        `json:"notice,omitempty"`

	// earlier is set if the frame is to be sent as changes to that view, which its watcher has.
	earlier     *view.Encoded
	oldControls bool // the watcher has these too
}

// AppendJSON is quicker than [json.Marshal], which would read the view and the chips again.
func (f Frame) AppendJSON(to []byte) ([]byte, error) {
	if f.earlier != nil {
		return f.appendChanges(to)
	}
	view, chips := f.View, f.Chips
	f.View, f.Chips = nil, nil
	rest, err := json.Marshal(&f)
	if err != nil || view == nil {
		return append(to, rest...), err
	}
	to = chips.Append(append(append(to, rest[:len(rest)-1]...), `,"chips":`...))
	return append(view.Append(append(to, `,"view":`...)), '}'), nil
}

// appendChanges gives the frame with "changes" for its view, and without controls that are as they were.
func (f Frame) appendChanges(to []byte) ([]byte, error) {
	short := struct {
		Frame
		Controls *Controls `json:"controls,omitempty"`
	}{Frame: f}
	short.View, short.Chips = nil, nil
	if !f.oldControls {
		short.Controls = &short.Frame.Controls
	}
	rest, err := json.Marshal(&short)
	if err != nil {
		return to, err
	}
	to = f.Chips.Append(append(append(to, rest[:len(rest)-1]...), `,"chips":`...))
	return append(f.View.AppendChanges(append(to, `,"changes":`...), f.earlier), '}'), nil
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

func (w *Watcher) frame() (*Frame, error) {
	s := w.session
	if err := s.wake(); err != nil {
		w.restUntil = time.Now().Add(wakeRetry)
		w.invalidate(w.moves)
		return nil, err
	}
	if began := time.Now(); s.controls.Playing {
		defer func() { w.restUntil = time.Now().Add(min(restPerWork*time.Since(began), wakeRetry)) }()
	}
	w.stale.Store(false)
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
	if w.changesOnly {
		if frame.View != nil {
			frame.earlier, frame.oldControls = w.view, w.controls.equal(s.controls)
		}
		w.view, w.controls = frame.View, s.controls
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
