package session

import (
	"cmp"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/session/view"
)

// The values of the controls.
const (
	ByHand      = "hand" // the user picks each thread
	Automatic   = "auto" // the machine's scheduler does
	ByOperation = "operation"
	ByLine      = "line"

	MinSpeed       = 0.1
	MaxSpeed       = 2000
	MaxBreakpoints = 256
)

// Controls are how a run is being driven. They are no part of a saved run.
type Controls struct {
	Playing bool `json:"playing"`
	// Speed is a multiple of the usual pace.
	Speed     float64 `json:"speed"`
	Scheduler string  `json:"scheduler"`
	// By is how far one step by hand goes.
	By          string       `json:"by"`
	Breakpoints []view.Place `json:"breakpoints"`
}

func defaultControls() Controls {
	return Controls{Speed: 1, Scheduler: ByHand, By: ByOperation, Breakpoints: []view.Place{}}
}

// SetControls changes the controls that are not zero in changes, other than Playing.
func (s *Session) SetControls(changes Controls) error {
	return s.change(func() error {
		next := s.controls
		next.Speed, next.By = cmp.Or(changes.Speed, next.Speed), cmp.Or(changes.By, next.By)
		next.Scheduler = cmp.Or(changes.Scheduler, next.Scheduler)
		if changes.Breakpoints != nil {
			next.Breakpoints = changes.Breakpoints
		}
		if err := next.validate(); err != nil {
			return err
		}
		// A scheduler that was just chosen should be seen to choose, rather than replay what came before.
		if next.Scheduler == Automatic && s.controls.Scheduler == ByHand {
			if err := s.wake(); err != nil {
				return err
			}
			if s.run != nil {
				s.run.DropFuture()
			}
		}
		s.controls = next
		return nil
	})
}

func (c Controls) validate() error {
	switch {
	case c.Speed < MinSpeed || c.Speed > MaxSpeed:
		return i18n.M("run.bad-control", "name", "speed")
	case c.Scheduler != ByHand && c.Scheduler != Automatic:
		return i18n.M("run.bad-control", "name", "scheduler")
	case c.By != ByOperation && c.By != ByLine:
		return i18n.M("run.bad-control", "name", "by")
	case len(c.Breakpoints) > MaxBreakpoints:
		return i18n.M("run.too-many-breakpoints", "limit", MaxBreakpoints)
	default:
		return nil
	}
}

func (c Controls) equal(other Controls) bool {
	return c.Playing == other.Playing && c.Speed == other.Speed && c.Scheduler == other.Scheduler && c.By == other.By &&
		slices.Equal(c.Breakpoints, other.Breakpoints)
}

func (c Controls) grain() engine.Grain {
	if c.By == ByLine {
		return engine.ByLine
	}
	return engine.ByOperation
}

// pausesAt says where the engine should pause a thread. It goes by the line alone, as a saved move does.
func (c Controls) pausesAt() func(isa.Pos) bool {
	if len(c.Breakpoints) == 0 {
		return nil
	}
	return func(pos isa.Pos) bool {
		return slices.ContainsFunc(c.Breakpoints, func(place view.Place) bool { return place.Line == pos.Line })
	}
}
