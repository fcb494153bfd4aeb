package cli

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"runtime"

	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/jobs/remote"
	"molinete/internal/version"
)

func workerCommand(ctx context.Context, c *console, args []string) (int, error) {
	const mostJobs = 256
	flags := newFlags("worker")
	url := flags.String("nats", "", "worker.flag-nats")
	credentials := flags.String("nats-creds", os.Getenv("MOLINETE_NATS_CREDS"), "worker.flag-creds")
	slots := flags.Int("jobs", min(runtime.GOMAXPROCS(0), mostJobs), "worker.flag-jobs")
	rest, err := c.parse(flags, args)
	address := remote.Address{URL: cmp.Or(*url, os.Getenv("MOLINETE_NATS")), Credentials: *credentials}
	switch {
	case err != nil:
		return 0, err
	case address.URL == "" || len(rest.files)+len(rest.rest) > 0:
		return 0, i18n.M("worker.needs-nats")
	case *slots < 1 || *slots > mostJobs:
		return 0, i18n.M("server.bad-number", "flag", "jobs", "value", *slots, "least", 1, "most", mostJobs)
	}
	// With a thread to spare, polls are answered at once while every core searches.
	runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), *slots) + 1)
	return exitOK, remote.Worker{
		Address: address, Version: version.String(), Slots: *slots, Runner: jobs.Local{},
		Log: slog.New(slog.NewTextHandler(c.stderr, nil)),
		Ready: func() {
			fmt.Fprintln(c.stdout, c.lang.T("worker.ready", "address", address.String(), "count", *slots, "version", version.String()))
		},
	}.Work(ctx)
}
