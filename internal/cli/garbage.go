package cli

// How each command sets Go's collector.

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// collectingOften ends the laziness.
var collectingOften atomic.Bool

// collectLazily lets some tens of megabytes of garbage gather. A small program keeps so little that the collector
// would otherwise run all the time, and a large one is collected as usual.
func collectLazily() {
	const garbage, least, usual = 32 << 20, 4 << 20, 100
	if collectingOften.Load() {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(max(usual, int(usual*garbage/max(live[0].Value.Uint64(), least))))
	runtime.AddCleanup(new([64]byte), func(struct{}) { collectLazily() }, struct{}{}) // after the next collection
}

// collectOftenSoon is for a search. One that outlasts a lesson's then collects often, which is cheap since its tables
// hold no pointers, and keeps the process small.
func collectOftenSoon() {
	const percent, lesson = 40, 60 * time.Millisecond
	time.AfterFunc(lesson, func() {
		collectingOften.Store(true)
		debug.SetGCPercent(percent)
	})
}
