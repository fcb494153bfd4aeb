package drive_test

import (
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/enginetest"
)

func TestASleepPassesAtOnceBesideThreadsThatPollUnderALock(t *testing.T) {
	const (
		poller  = `for (int seen = 0; !seen;) { pthread_mutex_lock(&lock); seen = ready; pthread_mutex_unlock(&lock); }`
		sleeper = `sleep(5); ready = 1;`
	)
	for _, config := range []engine.Config{{}, {Model: "tso"}, {Wake: engine.WakeFIFO}, {Cores: 1, Sched: engine.SchedRoundRobin}} {
		unwatched := enginetest.Boot(t, config, enginetest.Threads("pthread_mutex_t lock; atomic_int ready;", poller, poller, sleeper))
		watched := unwatched.Clone()
		if halt := drive.Run(t.Context(), unwatched, drive.Options{Steps: 500_000}); halt != drive.Ended {
			t.Errorf("on %+v the run halted with %v", config, halt)
		}
		drive.Run(t.Context(), watched, drive.Options{Steps: 500_000, Observe: func(engine.Move, *engine.Result) bool { return true }})
		if unwatched.Clock() != watched.Clock() {
			t.Errorf("on %+v watching changed the run", config)
		}
	}
}

func TestASleepOutlastsWorkThatOnlyReadsUnderALock(t *testing.T) {
	const worker = `for (int i = 0; i < 100000; i++) { pthread_mutex_lock(&lock); assert(!awake); pthread_mutex_unlock(&lock); }`
	m := enginetest.Boot(t, engine.Config{}, enginetest.Threads("pthread_mutex_t lock; int awake;", worker, "sleep(5); awake = 1;"))
	if drive.Run(t.Context(), m, drive.Options{}); m.Ending() == nil || m.Ending().Kind != engine.Exited {
		t.Errorf("the run ended with %+v", m.Ending())
	}
}
