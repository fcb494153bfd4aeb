// Package api is Molinete's HTTP side: pages and the JSON API. The WebSocket is in package socket.
//
// The routes are listed in routes.go, and each endpoint has a file. A handler returns its failure as an error, and
// package apierr alone turns that into a status and a message in the reader's language.
package api

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"net/netip"
	"time"

	"molinete/internal/api/meter"
	"molinete/internal/api/socket"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/classroom/account"
	"molinete/internal/classroom/live"
	"molinete/internal/course"
	"molinete/internal/jobs"
	"molinete/internal/limits/throttle"
	"molinete/internal/limits/turns"
	"molinete/internal/session"
	"molinete/internal/store"
)

// Options are the parts and settings of a server.
type Options struct {
	Store *store.Store
	// Checks runs every search. It defaults to a pool with the default budgets.
	Checks *jobs.Pool
	// Log defaults to [slog.Default].
	Log *slog.Logger
	// Prefix is the path to serve under, such as "/molinete", with no slash at the end.
	Prefix string
	// Sessions holds every live run, and its Turns learn of the sockets' commands. It defaults to a host with the default budgets.
	Sessions *session.Host
	// Proxies are the reverse proxies whose X-Forwarded-For is believed.
	Proxies []netip.Prefix
}

// Server answers every request. Make one with [New].
type Server struct {
	store    *store.Store
	checks   *jobs.Pool
	school   *classroom.School
	accounts *account.Accounts
	rooms    *live.Rooms
	sessions *session.Host
	sockets  *socket.Server
	meter    *meter.Meter
	visits   visit.Site
	log      *slog.Logger
	prefix   string
	handler  http.Handler
	// advice paces the log's remedies.
	advice      *throttle.Throttle
	bodyTimeout time.Duration
	// closing is cancelled by Close.
	closing context.Context
	cancel  context.CancelFunc
}

// New makes a server.
func New(options Options) *Server {
	s := &Server{store: options.Store, log: cmp.Or(options.Log, slog.Default()), prefix: options.Prefix}
	s.sessions = cmp.Or(options.Sessions, &session.Host{Log: s.log, Turns: turns.New(), ScenarioOf: course.ScenarioOf})
	s.visits = visit.Site{Store: s.store, Prefix: s.prefix, Proxies: options.Proxies}
	s.checks = cmp.Or(options.Checks, jobs.New(jobs.Options{Log: s.log, Turns: s.sessions.Turns}))
	s.meter = meter.New(s.store, s.sessions, s.checks)
	s.school, s.accounts, s.rooms = classroom.New(s.store, s.checks, s.log), account.New(s.store), live.New(s.store, s.sessions, s.log)
	if s.store != nil {
		s.school.Start(s.rooms)
	}
	s.closing, s.cancel = context.WithCancel(context.Background())
	s.sockets = &socket.Server{Store: s.store, School: s.school, Rooms: s.rooms, Sessions: s.sessions, Meter: s.meter, Log: s.log, Closing: s.closing}
	s.advice, s.bodyTimeout = throttle.New(1, time.Minute), meter.BodyTimeout
	s.handler = s.router()
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.handler.ServeHTTP(w, r) }

// Metrics answers Prometheus.
func (s *Server) Metrics() http.Handler { return s.meter.Metrics() }

// Close ends the work that outlives a request, and waits for the sockets to save their runs. It leaves the store open.
func (s *Server) Close() {
	s.cancel()
	s.sockets.Wait()
	s.rooms.Close()
	s.school.Close()
}
