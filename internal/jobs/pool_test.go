package jobs

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"molinete/internal/isa"
	"molinete/internal/program"
)

// sleeper takes as long over a job as its input says, on the fake clock of synctest, and notes what it starts.
type sleeper struct {
	mu      sync.Mutex
	started []string
}

func (s *sleeper) Run(ctx context.Context, job Job, budget Budget, progress func(Progress)) (*Result, error) {
	s.mu.Lock()
	s.started = append(s.started, job.Files[0].Name)
	s.mu.Unlock()
	needed, err := time.ParseDuration(job.Input)
	if err != nil {
		panic(err)
	}
	progress(Progress{States: 7})
	select {
	case <-time.After(min(needed, budget.Time)):
		return &Result{CutShort: needed > budget.Time}, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func taking(name, needed string) Request {
	return Request{Job: Job{Spec: program.Spec{Files: []isa.File{{Name: name}}, Input: needed}}, Owner: name}
}

// withPool runs a test on a fake clock. submit starts a request, and lets it reach the queue.
func withPool(t *testing.T, options Options, test func(t *testing.T, p *Pool, s *sleeper, submit func(Request))) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		s := &sleeper{}
		options.Runner, options.Log = s, slog.New(slog.DiscardHandler)
		p := New(options)
		test(t, p, s, func(request Request) {
			go func() { _, _ = p.Run(t.Context(), request) }()
			synctest.Wait()
		})
	})
}

func timed(t *testing.T, p *Pool, request Request) time.Duration {
	t.Helper()
	began := time.Now()
	if _, err := p.Run(t.Context(), request); err != nil {
		t.Fatal(err)
	}
	return time.Since(began)
}

func TestHugeSearchesHoldUpNoShorterOne(t *testing.T) {
	withPool(t, Options{Workers: 2}, func(t *testing.T, p *Pool, _ *sleeper, submit func(Request)) {
		for i := range 4 {
			submit(taking("huge"+strconv.Itoa(i), "1h"))
		}
		time.Sleep(12 * time.Second)
		if took := timed(t, p, taking("quick", "100ms")); took != 100*time.Millisecond {
			t.Errorf("a quick job took %s", took)
		}
		if took := timed(t, p, taking("middling", "2s")); took != 2500*time.Millisecond {
			t.Errorf("a job of 2 s took %s", took)
		}
	})
}

func TestTheOrderIsFairAndPutsBackgroundWorkLast(t *testing.T) {
	withPool(t, Options{Workers: 1}, func(t *testing.T, _ *Pool, s *sleeper, submit func(Request)) {
		background := taking("background", "100ms")
		background.Background = true
		submit(taking("first", "100ms"))
		submit(background)
		for _, name := range []string{"greedy1", "greedy2", "greedy3"} {
			request := taking(name, "100ms")
			request.Owner = "greedy"
			submit(request)
		}
		submit(taking("modest", "100ms"))
		time.Sleep(time.Second)
		synctest.Wait()
		if got := strings.Join(s.started, " "); got != "first greedy1 modest greedy2 greedy3 background" {
			t.Errorf("the order was %s", got)
		}
	})
}

func TestAWaiterIsToldItsPlaceAndThenItsProgress(t *testing.T) {
	withPool(t, Options{Workers: 1}, func(t *testing.T, p *Pool, _ *sleeper, submit func(Request)) {
		submit(taking("a", "330ms"))
		submit(taking("b", "330ms"))
		var told []Status
		request := taking("c", "330ms")
		request.Watch = func(status Status) { told = append(told, status) }
		timed(t, p, request)
		if want := []Status{{Place: 2}, {Place: 1}, {Progress: Progress{States: 7}}}; !slices.Equal(told, want) {
			t.Errorf("it was told %v", told)
		}
	})
}

func TestEqualJobsShareOneAttemptAndItsResult(t *testing.T) {
	withPool(t, Options{}, func(t *testing.T, p *Pool, s *sleeper, submit func(Request)) {
		submit(taking("same", "300ms"))
		spelt := taking("same", "300ms")
		spelt.Job.Machine.Model = "sc"
		timed(t, p, spelt)
		if took := timed(t, p, taking("same", "300ms")); took != 0 || len(s.started) != 1 {
			t.Errorf("it ran %d times, and the last took %s", len(s.started), took)
		}
		for range 2 {
			if took := timed(t, p, taking("huge", "1h")); took != 13*time.Second {
				t.Errorf("a result that is cut short must not be kept, but the job took %s", took)
			}
		}
	})
}

func TestTheCacheForgetsTheLeastUsed(t *testing.T) {
	withPool(t, Options{Cache: 32}, func(t *testing.T, p *Pool, _ *sleeper, _ func(Request)) {
		for i := range 40 {
			timed(t, p, taking("favourite", "1ms"))
			timed(t, p, taking(strconv.Itoa(i), "1ms"))
		}
		if timed(t, p, taking("favourite", "1ms")) != 0 || timed(t, p, taking("0", "1ms")) == 0 {
			t.Error("the wrong result was forgotten")
		}
	})
}

func TestAJobStopsWhenItsLastWaiterLeaves(t *testing.T) {
	withPool(t, Options{Workers: 1}, func(t *testing.T, p *Pool, _ *sleeper, _ func(Request)) {
		var leave []context.CancelFunc
		for _, name := range []string{"shared", "shared", "queued"} {
			ctx, cancel := context.WithCancel(t.Context())
			leave = append(leave, cancel)
			go func() { _, _ = p.Run(ctx, taking(name, "1h")) }()
			synctest.Wait()
		}
		for i, want := range [][2]int{{0, 1}, {0, 1}, {0, 0}} {
			leave[2-i]()
			synctest.Wait()
			if queued, running := p.Load(); [2]int{queued, running} != want {
				t.Errorf("after %d left, %d are queued and %d run", i+1, queued, running)
			}
		}
	})
}

func TestAPanicEndsOnlyItsJob(t *testing.T) {
	withPool(t, Options{Workers: 1}, func(t *testing.T, p *Pool, _ *sleeper, _ func(Request)) {
		if _, err := p.Run(t.Context(), taking("bad", "no duration")); err == nil {
			t.Error("a panic gave no error")
		}
		timed(t, p, taking("good", "1ms"))
	})
}

func TestTooMuchWaitingIsRefused(t *testing.T) {
	withPool(t, Options{Workers: 1}, func(t *testing.T, p *Pool, _ *sleeper, submit func(Request)) {
		request := taking("greedy", "1h")
		for range MaxPerOwner {
			submit(request)
		}
		if _, err := p.Run(t.Context(), request); !errors.Is(err, ErrTooMany) {
			t.Errorf("got %v", err)
		}
		request.Owner = ""
		for range MaxWaiting - MaxPerOwner {
			submit(request)
		}
		if _, err := p.Run(t.Context(), taking("late", "1ms")); !errors.Is(err, ErrBusy) {
			t.Errorf("got %v", err)
		}
	})
}

func TestOwnWorkGetsGrowingBudgets(t *testing.T) {
	p := New(Options{})
	for range 2 {
		var times []time.Duration
		err := p.Do(t.Context(), Request{}, func(_ context.Context, budget Budget) bool {
			times = append(times, budget.Time)
			return budget.Time < time.Second
		})
		if want := []time.Duration{DefaultTime / 20, DefaultTime / 4}; err != nil || !slices.Equal(times, want) {
			t.Errorf("got %v and %v", times, err)
		}
	}
}
