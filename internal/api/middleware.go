package api

import (
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"

	"molinete/internal/i18n"
)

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
		return &Error{CodeForbidden, i18n.M("http.cross-site")}
	}))
	return protection.Handler(next)
}

func (s *Server) logRequests(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start := time.Now()
		next.ServeHTTP(w, r)
		route, took := routeOf(r), time.Since(start)
		if s.log.Debug("request", "method", r.Method, "route", route, "took", took); route != s.prefix+"/ws" {
			s.metrics.requests.WithLabelValues(route).Observe(took.Seconds())
		}
	})
}

// routeOf is what the log says of an address. The path itself may hold the id of a shared link, which is a secret.
func routeOf(r *http.Request) string { return chi.RouteContext(r.Context()).RoutePattern() }
