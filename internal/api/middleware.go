package api

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"

	"github.com/go-chi/chi/v5"
)

func (s *Server) identify(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r, err := s.visits.Identify(w, r)
		setSecurityHeaders(w.Header(), visit.Of(r).Nonce)
		if err != nil {
			s.fail(w, r, err)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// setSecurityHeaders allows nothing but our own files: no inline script, and no style attribute in markup.
func setSecurityHeaders(header http.Header, nonce string) {
	header.Set("Content-Security-Policy", "default-src 'self'; style-src 'self' 'nonce-"+nonce+"'; "+
		"img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
}

func (s *Server) refuseCrossSite(next http.Handler) http.Handler {
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(s.serve(func(http.ResponseWriter, *http.Request) error {
		return apierr.ErrCrossSite
	}))
	return protection.Handler(next)
}

func (s *Server) logRequests(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start := time.Now()
		next.ServeHTTP(w, r)
		route, took := routeOf(r), time.Since(start)
		s.log.Debug("request", "method", r.Method, "route", route, "took", took)
		if route != s.prefix+"/ws" {
			s.meter.RequestTimes.WithLabelValues(route).Observe(took.Seconds())
		}
	})
}

// routeOf is what the log says of an address. The path itself may hold the id of a shared link, which is a secret.
func routeOf(r *http.Request) string { return chi.RouteContext(r.Context()).RoutePattern() }

// limitRequests leaves out static files, of which one page has a hundred, and the health check.
func (s *Server) limitRequests(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		route := strings.TrimPrefix(r.URL.Path, s.prefix)
		if !strings.HasPrefix(route, "/static/") && route != "/healthz" {
			if err := s.meter.Request(visit.Of(r).User); err != nil {
				w.Header().Set("Retry-After", "1")
				s.fail(w, r, err)
				return
			}
		}
		next.ServeHTTP(w, r)
	})
}

func (s *Server) limitBody(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.ContentLength == 0 {
			next.ServeHTTP(w, r)
			return
		}
		_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(s.bodyTimeout)) // It is lifted at the body's end.
		body := s.meter.Intake(visit.Of(r).User, explainedBody{r.Body})
		defer body.Close()
		r = r.WithContext(r.Context()) // a copy
		r.Body = body
		if !strings.HasPrefix(r.URL.Path, s.prefix+"/api/") {
			// A form is read here because PostFormValue takes one that failed to arrive for an empty one.
			form, err := io.ReadAll(body)
			if err != nil {
				s.fail(w, r, err)
				return
			}
			r.Body = io.NopCloser(bytes.NewReader(form))
		}
		next.ServeHTTP(w, r)
	})
}

// explainedBody blames the client, and not the server, for a body that stalls or ends too soon.
type explainedBody struct{ io.Reader }

func (b explainedBody) Read(p []byte) (int, error) {
	n, err := b.Reader.Read(p)
	switch {
	case err == nil || err == io.EOF:
		return n, err
	case errors.Is(err, os.ErrDeadlineExceeded):
		return n, apierr.New(apierr.Timeout, "http.stalled")
	default:
		return n, apierr.New(apierr.BadRequest, "http.cut-short")
	}
}
