// Package api is Molinete's HTTP side: pages, the JSON API and the WebSocket.
//
// The routes are listed in routes.go, and each endpoint has a file. A handler returns its failure as an error, and
// errors.go alone turns that into a status and a message in the reader's language.
package api

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"

	"molinete/internal/check/jobs"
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
}

// Server answers every request. Make one with [New].
type Server struct {
	store   *store.Store
	checks  *jobs.Pool
	log     *slog.Logger
	prefix  string
	handler http.Handler
	// closing is cancelled by Close. WebSockets watch it, since [http.Server.Shutdown] does not end them.
	closing context.Context
	cancel  context.CancelFunc
}

// New makes a server.
func New(options Options) *Server {
	s := &Server{store: options.Store, log: cmp.Or(options.Log, slog.Default()), prefix: options.Prefix}
	s.checks = cmp.Or(options.Checks, jobs.New(jobs.Options{Log: s.log}))
	s.closing, s.cancel = context.WithCancel(context.Background())
	s.handler = s.router()
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.handler.ServeHTTP(w, r) }

// Close ends the work that outlives a request. It leaves the store open.
func (s *Server) Close() { s.cancel() }
