package history

import (
	"cmp"
	"slices"
	"time"
)

// What a run may spend on snapshots.
const (
	maxSnapshots     = 200
	maxSnapshotBytes = 32 << 20
	firstSpacing     = time.Millisecond
	// Steps made by hand find the processor's caches cold, and seem slow. So snapshots are also minSteps apart,
	// unless the steps between them took slowSpacing.
	minSteps    = 1024
	slowSpacing = 100 * time.Millisecond
	// copyTime is a generous cost of copying one byte. A large state is not worth copying to save a short replay.
	copyTime = 2 * time.Nanosecond
)

// snapshots are copies of a run's state, in order of step. The first is the start.
type snapshots struct {
	states []*State
	near   *State // one more, close to where the run last jumped to, or nil
	bytes  int
	// spacing is the replay time between two of them, and unsaved is that since the last.
	spacing, unsaved time.Duration
}

func (s *snapshots) start(first *State) {
	s.states, s.spacing, s.bytes = []*State{first.clone()}, firstSpacing, first.size()
}

// offer takes note of a new last state, which took that long to reach from the one before.
func (s *snapshots) offer(state *State, took time.Duration) {
	size := state.Machine.Size()
	if s.unsaved += took; s.unsaved < max(s.spacing, time.Duration(size)*copyTime) || size > maxSnapshotBytes {
		return
	}
	if state.Step < s.states[len(s.states)-1].Step+minSteps && s.unsaved < slowSpacing {
		return
	}
	defer s.weigh()
	s.states, s.unsaved = append(s.states, state.clone()), 0
	if len(s.states) > min(maxSnapshots, 1+maxSnapshotBytes/size) {
		s.thin()
	}
}

func (s *snapshots) weigh() {
	s.bytes = 0
	for _, state := range s.states {
		s.bytes += state.size()
	}
}

// thin keeps every second snapshot.
func (s *snapshots) thin() {
	kept := make([]*State, 0, len(s.states))
	for i := 0; i < len(s.states); i += 2 {
		kept = append(kept, s.states[i])
	}
	s.states, s.spacing = kept, 2*s.spacing
}

// before gives the last snapshot at or before a step. The caller must not change it.
func (s *snapshots) before(step int) *State {
	last := s.states[s.count(step)-1]
	if s.near != nil && s.near.Step > last.Step && s.near.Step <= step {
		return s.near
	}
	return last
}

func (s *snapshots) keepNear(state *State) {
	const cheapToCopy = 256 << 10
	if state.Machine.Size() <= cheapToCopy {
		s.near = state.clone()
	}
}

func (s *snapshots) dropAfter(step int) {
	s.states = slices.Delete(s.states, s.count(step), len(s.states))
	if s.near != nil && s.near.Step > step {
		s.near = nil
	}
	s.unsaved = s.spacing / 2
	s.weigh()
	if len(s.states) == 1 {
		s.spacing = firstSpacing
	}
}

// count is the number of snapshots at or before a step.
func (s *snapshots) count(step int) int {
	n, _ := slices.BinarySearchFunc(s.states, step+1, func(state *State, step int) int { return cmp.Compare(state.Step, step) })
	return n
}
