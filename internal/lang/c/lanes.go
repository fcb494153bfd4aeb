package c

// A compilation near the limits takes seconds and hundreds of megabytes, and cannot be cancelled. So a process makes
// only one large one at a time, in a lane of its own, where it holds up no program of the usual size.

// A compilation is large once its files, or one of them with its includes, pass these sizes, or its macros grow.
const (
	usualSource = 64 << 10
	usualUnit   = 256 << 10
)

var (
	usualLane = make(chan struct{}, 8)
	largeLane = make(chan struct{}, 1)
)

// enter waits for room in a lane, after leaving any other.
func (c *compilation) enter(lane chan struct{}) {
	if c.lane != lane {
		c.leaveLane()
		lane <- struct{}{}
		c.lane = lane
	}
}

func (c *compilation) leaveLane() {
	if c.lane != nil {
		<-c.lane
		c.lane = nil
	}
}

func (c *compilation) becomeLarge() { c.enter(largeLane) }
