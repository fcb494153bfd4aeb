// Command loadtest starts a server of its own on the loopback address, plays a lab against it, and prints how it did.
// docs/performance.md describes the trials.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"
)

type settings struct {
	server, models, profile               string
	students, followers, checkers, typing int
	hogs                                  []string
	duration                              time.Duration
	table, wholeFrames                    bool
	serverFlags                           []string
}

func main() {
	var s settings
	flag.StringVar(&s.server, "server", "bin/molinete-server", "the server to start; what follows the flags is passed to it")
	flag.IntVar(&s.students, "students", 500, "students who step five times a second")
	flag.IntVar(&s.typing, "typing", 0, "the percentage of them who type instead")
	flag.BoolVar(&s.wholeFrames, "whole-frames", false, "do not ask for changes only")
	flag.IntVar(&s.followers, "followers", 100, "how many of them also follow the teacher's live session")
	flag.IntVar(&s.checkers, "checkers", 0, "how many of them press Check at once; the trial then ends when all are answered")
	flag.BoolVar(&s.table, "table", true, "check as the Check tab does, and not only each model's own properties")
	flag.Func("hogs", "further students, as a list of: "+strings.Join(slices.Sorted(maps.Keys(hogs)), ", "), func(list string) error {
		s.hogs = strings.Split(list, ",")
		return nil
	})
	flag.DurationVar(&s.duration, "for", time.Minute, "the longest that the trial lasts")
	flag.StringVar(&s.models, "models", "bench", "the folder of the programs to check")
	flag.StringVar(&s.profile, "profile", "", "a file for a CPU profile of the server's first ten seconds")
	flag.Parse()
	s.serverFlags = flag.Args()
	// It needs a fraction of a core. More threads would only spin, and take that time from the server.
	runtime.GOMAXPROCS(max(1, runtime.NumCPU()/2))
	debug.SetGCPercent(400)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, s, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "loadtest:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, s settings, out io.Writer) error {
	const setUpTime = 3 * time.Minute
	ctx, cancel := context.WithTimeout(ctx, s.duration+setUpTime)
	defer cancel()
	if max(s.followers, s.checkers) > s.students {
		return fmt.Errorf("followers and checkers are among the students, of whom there are only %d", s.students)
	}
	if s.typing < 0 || s.typing > 100 {
		return fmt.Errorf("-typing takes a percentage, not %d", s.typing)
	}
	server, err := startServer(ctx, s.server, s.serverFlags)
	if err != nil {
		return err
	}
	defer server.stop()
	t := &trial{settings: s, server: server, out: out}
	if err := t.setUp(ctx); err != nil {
		return err
	}
	return t.measure(ctx)
}
