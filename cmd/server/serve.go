package main

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/http"
	"time"

	"molinete/internal/api"
	"molinete/internal/classroom/account"
	"molinete/internal/course"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/jobs/remote"
	"molinete/internal/limits/turns"
	"molinete/internal/session"
	"molinete/internal/store"
	"molinete/internal/version"
)

const (
	headerTimeout = 10 * time.Second
	idleTimeout   = 2 * time.Minute
	// shutdownGrace is how long requests under way may take to finish. Docker kills after ten seconds.
	shutdownGrace = 8 * time.Second
)

func serve(ctx context.Context, c config, stdout, stderr io.Writer) error {
	// A server that was started twice should say so, rather than that its address is taken.
	db, err := store.Claim(ctx, c.db, c.dbSize)
	if err != nil {
		return databaseFailure(c, err)
	}
	defer db.Close()
	listener, err := net.Listen("tcp", c.addr)
	if err != nil {
		return i18n.M("server.cannot-listen", "address", c.addr, "cause", errors.Unwrap(err))
	}
	defer listener.Close()
	log := newLog(c, stderr)
	if c.nats.URL != "" {
		workers, err := remote.NewWorkerPool(c.nats, version.String(), log)
		if err != nil {
			return err
		}
		defer workers.Close()
		c.checks.Helpers = workers
	}
	c.checks.Log, c.checks.Turns = log, turns.New()
	budgetMemory(ctx, &c, log)
	site := api.New(api.Options{
		Store: db, Checks: jobs.New(c.checks), Log: log, Prefix: c.prefix, Proxies: c.proxies,
		Sessions: &session.Host{Log: log, Memory: c.sessionMemory, Idle: c.idle, Turns: c.checks.Turns, ScenarioOf: course.ScenarioOf},
	})
	invitation, err := account.New(db).FirstInvitation(ctx)
	if err != nil {
		invitation = ""
		log.Error("inviting the first teacher failed", "error", err)
	}
	interfaces, _ := net.InterfaceAddrs()
	announce(stdout, c, listener.Addr().String(), interfaces, invitation)
	stopMetrics, err := serveMetrics(c, site.Metrics(), stdout)
	if err != nil {
		site.Close()
		return err
	}
	defer stopMetrics()
	return serveUntil(ctx, site, listener, log)
}

// serveUntil serves until the context ends, and then lets what is under way finish.
func serveUntil(ctx context.Context, site *api.Server, listener net.Listener, log *slog.Logger) (err error) {
	server := &http.Server{
		Handler: site, ReadHeaderTimeout: headerTimeout, IdleTimeout: idleTimeout,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	log.Debug("serving", "version", version.String(), "address", listener.Addr().String())
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	site.Close()
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	if server.Shutdown(grace) != nil {
		_ = server.Close()
	}
	return err
}

// databaseFailure says what is wrong with the database, and what to do about it.
func databaseFailure(c config, err error) error {
	readOnly := &store.ReadOnlyError{Path: c.db}
	switch {
	case errors.Is(err, store.ErrInUse):
		return i18n.M("operator.second-server", "path", c.db)
	case errors.As(err, &readOnly), errors.Is(err, store.ErrReadOnly):
		return i18n.M("operator.read-only", "path", readOnly.Path)
	case errors.Is(err, store.ErrDamaged):
		return i18n.M("operator.damaged", "path", c.db)
	case errors.Is(err, store.ErrLocked):
		return i18n.M("operator.locked", "path", c.db)
	case errors.Is(err, store.ErrNewerVersion):
		return i18n.M("server.newer-database", "path", c.db)
	case errors.Is(err, store.ErrNotADatabase):
		return i18n.M("server.not-a-database", "path", c.db)
	default:
		return i18n.M("server.cannot-open", "cause", err.Error())
	}
}
