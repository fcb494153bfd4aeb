package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"strings"

	"molinete/internal/api/apierr"
	"molinete/web/templates"
)

// serve runs a handler, and answers for it if it fails or panics.
func (s *Server) serve(handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		defer func() {
			if cause := recover(); cause != nil {
				s.fail(w, r, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
			}
		}()
		if err := handle(w, r); err != nil && !errors.Is(err, apierr.ErrClientLeft) {
			s.fail(w, r, err)
		}
	}
}

// fail answers with a page where a person is reading, and with JSON where a program is.
func (s *Server) fail(w http.ResponseWriter, r *http.Request, err error) {
	failure := apierr.Explain(err)
	status, told := failure.Status(), failure.In(langOf(r))
	s.meter.Failures.WithLabelValues(string(failure.Code)).Inc()
	if status >= http.StatusInternalServerError && r.Context().Err() == nil {
		s.log.Error("request failed", "route", routeOf(r), "error", err)
	}
	s.adviseOnProxy(r, failure)
	r = r.WithContext(context.WithoutCancel(r.Context())) // A body that stalls ends the context, and is still answered.
	if strings.HasPrefix(r.URL.Path, s.prefix+"/api/") || !strings.Contains(r.Header.Get("Accept"), "text/html") {
		_ = writeJSON(w, status, map[string]any{"error": told})
		return
	}
	page := s.page(r)
	title := page.T("http.failed-title")
	if failure.Code == apierr.NotFound {
		title = page.T("http.missing-title")
	}
	_ = writePage(w, r, status, templates.Problem(page, title, told.Message))
}

// adviseOnProxy logs the remedy for a refusal that a reverse proxy may have caused. Every tab tries again every few
// seconds, so it logs each cause once a minute.
func (s *Server) adviseOnProxy(r *http.Request, failure *apierr.Error) {
	var problem, remedy string
	switch {
	case failure == apierr.ErrCrossSite && (r.Header.Get("Sec-Fetch-Site") == "" || r.Method == http.MethodGet):
		problem = "refused a WebSocket or a form whose Origin is not its Host"
		remedy = "if the origin is this site, have the reverse proxy pass on the Host header; in nginx: proxy_set_header Host $http_host"
	case failure == apierr.ErrNotASocket && r.Header.Get("Sec-WebSocket-Key") != "":
		problem = "refused a WebSocket that came without its Upgrade or Connection header"
		remedy = "have the reverse proxy pass them on; in nginx: proxy_http_version 1.1; proxy_set_header Upgrade $http_upgrade; " +
			"proxy_set_header Connection $http_connection"
	default:
		return
	}
	origin, host := fmt.Sprintf("%.100s", r.Header.Get("Origin")), fmt.Sprintf("%.100s", r.Host)
	if due := s.advice.Take(problem + origin); due {
		s.log.Warn(problem, "origin", origin, "host", host, "remedy", remedy)
	}
}
