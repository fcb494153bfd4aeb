package api

import (
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/limits/turns"
	"molinete/internal/store"
	"molinete/web/templates"
)

// Code names a kind of failure for programs. Codes are part of the API.
type Code string

// The codes.
const (
	CodeBadRequest   Code = "bad_request"
	CodeUnauthorized Code = "unauthorized"
	CodeForbidden    Code = "forbidden"
	CodeNotFound     Code = "not_found"
	CodeWrongMethod  Code = "method_not_allowed"
	CodeTooLarge     Code = "too_large"
	CodeBadSource    Code = "bad_source"
	CodeTooMany      Code = "too_many_requests"
	CodeUnavailable  Code = "unavailable"
	CodeInternal     Code = "internal"
)

var statuses = map[Code]int{
	CodeBadRequest:   http.StatusBadRequest,
	CodeUnauthorized: http.StatusUnauthorized,
	CodeForbidden:    http.StatusForbidden,
	CodeNotFound:     http.StatusNotFound,
	CodeWrongMethod:  http.StatusMethodNotAllowed,
	CodeTooLarge:     http.StatusRequestEntityTooLarge,
	CodeBadSource:    http.StatusUnprocessableEntity,
	CodeTooMany:      http.StatusTooManyRequests,
	CodeUnavailable:  http.StatusServiceUnavailable,
	CodeInternal:     http.StatusInternalServerError,
}

// Error is a failure whose message is safe to show to the user.
type Error struct {
	Code    Code
	Message i18n.Message
}

func (e *Error) Error() string { return e.Message.Error() }

// errClientLeft ends a request that can no longer be answered.
var errClientLeft = errors.New("the client has left")

var errNotFound = &Error{CodeNotFound, i18n.M("http.not-found")}

// explain gives what the user may be told about any error.
func explain(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return &Error{CodeTooLarge, i18n.M("http.too-large", "limit", tooLarge.Limit>>20)}
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		return errNotFound
	case errors.Is(err, jobs.ErrTooMany):
		return &Error{CodeTooMany, i18n.M("checking.too-many")}
	case errors.Is(err, jobs.ErrBusy):
		return &Error{CodeUnavailable, i18n.M("checking.busy")}
	case errors.Is(err, turns.ErrShortOfMemory):
		return &Error{CodeUnavailable, i18n.M("limit.short-of-memory")}
	case errors.Is(err, turns.ErrNeverFits):
		return &Error{CodeTooLarge, i18n.M("limit.never-fits")}
	case errors.Is(err, store.ErrNoRoomForVisitors):
		return &Error{CodeUnavailable, i18n.M("limit.database")}
	case errors.Is(err, store.ErrDiskFull):
		return &Error{CodeUnavailable, i18n.M("http.disk-full")}
	case errors.Is(err, store.ErrLocked):
		return &Error{CodeUnavailable, i18n.M("http.locked")}
	default:
		return &Error{CodeInternal, i18n.M("http.internal")}
	}
}

// serve runs a handler, and answers for it if it fails or panics.
func (s *Server) serve(handle handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		defer func() {
			if cause := recover(); cause != nil {
				s.fail(w, r, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
			}
		}()
		if err := handle(w, r); err != nil && !errors.Is(err, errClientLeft) {
			s.fail(w, r, err)
		}
	}
}

// fail answers with a page where a person is reading, and with JSON where a program is.
func (s *Server) fail(w http.ResponseWriter, r *http.Request, err error) {
	failure := explain(err)
	status, text := statuses[failure.Code], langOf(r).Text(failure.Message)
	s.metrics.failures.WithLabelValues(string(failure.Code)).Inc()
	if status >= http.StatusInternalServerError && r.Context().Err() == nil {
		s.log.Error("request failed", "route", routeOf(r), "error", err)
	}
	if strings.HasPrefix(r.URL.Path, s.prefix+"/api/") || !strings.Contains(r.Header.Get("Accept"), "text/html") {
		_ = writeJSON(w, status, map[string]any{"error": map[string]any{"code": failure.Code, "message": text}})
		return
	}
	page := s.page(r)
	title := page.T("http.failed-title")
	if failure.Code == CodeNotFound {
		title = page.T("http.missing-title")
	}
	_ = writePage(w, r, status, templates.Problem(page, title, text))
}
