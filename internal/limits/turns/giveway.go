package turns

// Go shares a core evenly between goroutines, 10 ms at a time. A step needs a fiftieth of that, and would wait behind
// every search that is running. So while anyone is stepping, long work often goes to the back of the queue.

import (
	"runtime"
	"sync/atomic"
	"time"
)

const (
	// lull is how long after the last short work the long stops giving way.
	lull = 250 * time.Millisecond
	// Short work that keeps coming more often than this is a crowd.
	crowdInterval = time.Millisecond
	// crowdRest follows each turn of endless work in a crowd.
	crowdRest = 4 * Slice
)

var (
	epoch = time.Now()
	// busyUntil is a time since the epoch, or 0 if there has never been short work.
	busyUntil atomic.Int64
	// crowdUntil is put off by each short work, and so runs ahead of the present in a crowd. It need not be exact.
	crowdUntil atomic.Int64
)

// NoteShortWork says that someone is waiting for a quick answer, and may soon want another.
func NoteShortWork() {
	now := int64(time.Since(epoch))
	busyUntil.Store(now + int64(lull))
	crowdUntil.Store(min(max(crowdUntil.Load(), now)+int64(crowdInterval), now+int64(lull)))
}

// GiveAndRest is [Give] for work that may never end. In a crowd the turn then stays idle for a while, since such work
// would otherwise have a core to itself.
func GiveAndRest() {
	if crowdUntil.Load() > int64(time.Since(epoch)+lull/2) {
		time.AfterFunc(crowdRest, Give)
		return
	}
	Give()
}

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
