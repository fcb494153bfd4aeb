package api

import (
	"net/http"
	"slices"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"molinete/internal/i18n"
	"molinete/internal/jobs"
)

// A handler answers a request, or returns an error before it has written anything.
type handler func(http.ResponseWriter, *http.Request) error

type route struct {
	method, pattern string
	handle          handler
}

func (s *Server) routes() []route {
	return slices.Concat(s.classroomRoutes(), s.courseRoutes(), []route{
		{http.MethodGet, "/", s.home},
		{http.MethodGet, "/play", s.playground},
		{http.MethodGet, "/play/{scenario}", s.playScenario},
		{http.MethodGet, "/s/{id}", s.sharedRun},
		{http.MethodGet, "/ws", s.socket},
		{http.MethodPost, "/api/v1/sessions", s.createSession},
		{http.MethodGet, "/api/v1/sessions/{id}", s.getSession},
		{http.MethodPost, "/api/v1/check", s.checkProgram},
		{http.MethodPost, "/api/v1/check/table", s.streaming(checkTable)},
		{http.MethodPost, "/api/v1/check/tally", s.streaming(checkTally)},
		{http.MethodPost, "/api/v1/check/reach", s.streaming(oneJob(jobs.Reach, viewReached))},
		{http.MethodPost, "/api/v1/check/fences", s.streaming(oneJob(jobs.Fences, viewAdvice))},
		{http.MethodPost, "/api/v1/check/shrink", s.streaming(oneJob(jobs.Shrink, viewAdvice))},
		{http.MethodGet, "/api/v1/qr", s.qrCode},
		{http.MethodGet, "/healthz", s.health},
		{http.MethodGet, "/static/*", s.static},
	})
}

func (s *Server) router() http.Handler {
	router := chi.NewRouter()
	router.Use(s.seeThroughProxies, s.identify, s.logRequests, s.limitRequests, s.refuseCrossSite, s.limitBody, middleware.GetHead)
	for _, route := range s.routes() {
		router.Method(route.method, s.prefix+route.pattern, s.serve(route.handle))
	}
	if s.prefix != "" {
		router.Handle(s.prefix, http.RedirectHandler(s.prefix+"/", http.StatusFound))
	}
	router.NotFound(s.serve(func(http.ResponseWriter, *http.Request) error { return errNotFound }))
	router.MethodNotAllowed(s.serve(func(_ http.ResponseWriter, r *http.Request) error {
		return &Error{CodeWrongMethod, i18n.M("http.wrong-method", "method", r.Method)}
	}))
	return router
}
