package turns

// Go shares a core evenly between goroutines, 10 ms at a time. A step needs a fiftieth of that, and would wait behind
// every search that is running. So while anyone is stepping, long work often goes to the back of the queue.

import (
	"runtime"
	"sync/atomic"
	"time"
)

// lull is how long after the last short work the long stops giving way.
const lull = 250 * time.Millisecond

var (
	epoch = time.Now()
	// busyUntil is a time since the epoch, or 0 if there has never been short work.
	busyUntil atomic.Int64
)

// NoteShortWork says that someone is waiting for a quick answer, and may soon want another.
func NoteShortWork() { busyUntil.Store(int64(time.Since(epoch) + lull)) }

// Busy reports whether there has been short work lately.
func Busy() bool {
	until := busyUntil.Load()
	return until != 0 && int64(time.Since(epoch)) < until
}

// GiveWay is for long work to call every millisecond or less. It costs next to nothing in a process with no short work.
func GiveWay() {
	if Busy() {
		runtime.Gosched()
	}
}
