package api

import (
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
