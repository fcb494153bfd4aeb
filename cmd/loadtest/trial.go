package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"molinete/internal/lab"
)

const (
	warmUp         = 3 * time.Second
	sampleInterval = time.Second
	memoryReports  = 10
)

// trial is one run of the lab.
type trial struct {
	settings
	server *server
	out    io.Writer

	class      *lab.Class
	assignment string
	browsers   []*lab.Browser
	// actors do their part until the context ends.
	actors []func(context.Context) error
	checks []checker

	measuring                               atomic.Bool
	steps, boards, placed, answered, filled times
	saves, diagnoses                        times
	frameBytes                              sizes
	cutShort, followedFrames, hogRounds     atomic.Int64
}

func (t *trial) setUp(ctx context.Context) (err error) {
	if t.class, err = lab.OpenClass(ctx, t.server.site, t.server.invitation); err != nil {
		return fmt.Errorf("opening the class: %w", err)
	}
	if t.assignment, err = t.class.Assign(ctx, "Lose an update", exercise); err != nil {
		return fmt.Errorf("setting the assignment: %w", err)
	}
	for i := range t.students {
		if err := t.seatStudent(ctx, i); err != nil {
			return fmt.Errorf("seating student %d: %w", i, err)
		}
	}
	t.actors = append(t.actors, t.watchDashboard)
	return errors.Join(t.goLive(ctx), t.seatHogs(ctx), t.prepareChecks())
}

// measure runs the actors, and ends early if one of them fails.
func (t *trial) measure(ctx context.Context) error {
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	start := func(act func(context.Context) error) {
		if err := act(ctx); err != nil {
			end(err)
		}
	}
	for _, actor := range t.actors {
		go start(actor)
	}
	sleep(ctx, warmUp)
	t.measuring.Store(true)
	if t.profile != "" {
		go start(func(ctx context.Context) error { return t.server.saveProfile(ctx, t.profile) })
	}
	var checking sync.WaitGroup
	for _, check := range t.checks {
		checking.Go(func() { start(check) })
	}
	finished := make(chan struct{})
	if len(t.checks) > 0 {
		go func() { checking.Wait(); close(finished) }()
	}
	err := t.sample(ctx, finished)
	t.measuring.Store(false)
	t.report()
	return errors.Join(err, context.Cause(ctx))
}

// reading is the server's metrics at one moment.
type reading struct {
	at     time.Time
	gauges map[string]float64
	// The seconds of processor time that the host has taken, and that this program has used.
	stolen, own float64
}

func (t *trial) read(ctx context.Context) (reading, error) {
	gauges, err := t.server.gauges(ctx)
	return reading{time.Now(), gauges, stolenSeconds(), ownSeconds()}, err
}

func (r reading) mebibytes(name string) float64 { return r.gauges[name] / (1 << 20) }

// coresSince says how many cores the server has used since an earlier reading.
func (r reading) coresSince(earlier reading) string {
	const used = "process_cpu_seconds_total"
	seconds := r.at.Sub(earlier.at).Seconds()
	return fmt.Sprintf("%.2f cores (%.2f stolen)", (r.gauges[used]-earlier.gauges[used])/seconds, (r.stolen-earlier.stolen)/seconds)
}

// sample follows the server's memory and time until the trial is over.
func (t *trial) sample(ctx context.Context, finished <-chan struct{}) error {
	first, err := t.read(ctx)
	last, reported, peak, periodPeak, reports := first, first, 0.0, 0.0, 1
	for over := false; !over && err == nil; {
		select {
		case <-finished:
			over = true
		case <-time.After(sampleInterval):
			over = time.Since(first.at) >= t.duration
		}
		last, err = t.read(ctx)
		periodPeak = max(periodPeak, last.mebibytes("process_resident_memory_bytes"))
		if peak = max(peak, periodPeak); time.Since(first.at) >= t.duration*time.Duration(reports)/memoryReports {
			fmt.Fprintf(t.out, "by %4.0f s: %s, at most %4.0f MiB; %.0f sessions in %.0f MiB, %.0f dormant; 99%% of steps within %v\n",
				time.Since(first.at).Seconds(), last.coresSince(reported), periodPeak, last.gauges["molinete_sessions"],
				last.mebibytes("molinete_sessions_bytes"), last.gauges["molinete_sessions_dormant"], t.steps.latest())
			reported, periodPeak, reports = last, 0, reports+1
		}
	}
	fmt.Fprintf(t.out, "the server, over %.0f s: %s, at most %.0f MiB resident\n", time.Since(first.at).Seconds(), last.coresSince(first), peak)
	fmt.Fprintf(t.out, "this program: %.2f cores\n", (last.own-first.own)/last.at.Sub(first.at).Seconds())
	return err
}

func (t *trial) report() {
	fmt.Fprintln(t.out, "steps:", &t.steps)
	fmt.Fprintln(t.out, "their frames:", &t.frameBytes)
	if t.typing > 0 {
		fmt.Fprintln(t.out, "saves:", &t.saves)
		fmt.Fprintln(t.out, "diagnostics:", &t.diagnoses)
	}
	fmt.Fprintln(t.out, "dashboard:", &t.boards)
	fmt.Fprintln(t.out, "frames read by followers:", t.followedFrames.Load())
	if len(t.hogs) > 0 {
		fmt.Fprintln(t.out, "rounds by hogs:", t.hogRounds.Load())
	}
	if t.checkers > 0 {
		fmt.Fprintln(t.out, "told their place in the queue:", &t.placed)
		fmt.Fprintf(t.out, "answered: %v; %d of them cut short\n", &t.answered, t.cutShort.Load())
		fmt.Fprintln(t.out, "given a first answer for all four models:", &t.filled)
	}
}

// sleep reports whether the context is still live afterwards.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
