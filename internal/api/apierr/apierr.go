// Package apierr turns any error into what a client may be told: a code, with its HTTP status, and a safe message.
package apierr

import (
	"errors"
	"net/http"

	"molinete/internal/classroom/live"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/limits/throttle"
	"molinete/internal/limits/turns"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// Code names a kind of failure for programs. Codes are part of the API.
type Code string

// The codes.
const (
	BadRequest   Code = "bad_request"
	Unauthorized Code = "unauthorized"
	Forbidden    Code = "forbidden"
	NotFound     Code = "not_found"
	WrongMethod  Code = "method_not_allowed"
	Timeout      Code = "timeout"
	TooLarge     Code = "too_large"
	BadSource    Code = "bad_source"
	TooMany      Code = "too_many_requests"
	Unavailable  Code = "unavailable"
	Internal     Code = "internal"
)

var statuses = map[Code]int{
	BadRequest:   http.StatusBadRequest,
	Unauthorized: http.StatusUnauthorized,
	Forbidden:    http.StatusForbidden,
	NotFound:     http.StatusNotFound,
	WrongMethod:  http.StatusMethodNotAllowed,
	Timeout:      http.StatusRequestTimeout,
	TooLarge:     http.StatusRequestEntityTooLarge,
	BadSource:    http.StatusUnprocessableEntity,
	TooMany:      http.StatusTooManyRequests,
	Unavailable:  http.StatusServiceUnavailable,
	Internal:     http.StatusInternalServerError,
}

// Error is a failure whose message is safe to show to the user.
type Error struct {
	Code    Code
	Message i18n.Message
}

// New makes an error from a message's id and arguments.
func New(code Code, id string, args ...any) *Error { return &Error{code, i18n.M(id, args...)} }

func (e *Error) Error() string { return e.Message.Error() }

// Status is the HTTP status that goes with the error's code.
func (e *Error) Status() int { return statuses[e.Code] }

// Body is an error as JSON has it.
type Body struct {
	Code    Code   `json:"code"`
	Message string `json:"message"`
}

// In puts the error into a language.
func (e *Error) In(lang i18n.Lang) *Body { return &Body{e.Code, lang.Text(e.Message)} }

// ErrClientLeft ends a request that can no longer be answered.
var ErrClientLeft = errors.New("the client has left")

// ErrNotFound is the answer for what does not exist, and for what is someone else's.
var ErrNotFound = New(NotFound, "http.not-found")

// The refusals of a request from another site, and of a WebSocket's handshake that is none. A reverse proxy that is
// badly set up causes them too.
var (
	ErrCrossSite  = New(Forbidden, "http.cross-site")
	ErrNotASocket = New(BadRequest, "run.not-a-socket")
)

// Explain gives what the user may be told about any error.
func Explain(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return New(TooLarge, "http.too-large", "limit", tooLarge.Limit>>20)
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		return ErrNotFound
	case errors.Is(err, jobs.ErrTooMany):
		return New(TooMany, "checking.too-many")
	case errors.Is(err, jobs.ErrBusy):
		return New(Unavailable, "checking.busy")
	case errors.Is(err, turns.ErrShortOfMemory):
		return New(Unavailable, "limit.short-of-memory")
	case errors.Is(err, turns.ErrNeverFits):
		return New(TooLarge, "limit.never-fits")
	case errors.Is(err, store.ErrNoRoomForVisitors):
		return New(Unavailable, "limit.database")
	case errors.Is(err, store.ErrDiskFull):
		return New(Unavailable, "http.disk-full")
	case errors.Is(err, store.ErrReadOnly):
		return New(Unavailable, "http.read-only")
	case errors.Is(err, store.ErrDamaged):
		return New(Unavailable, "http.damaged")
	case errors.Is(err, store.ErrLocked):
		return New(Unavailable, "http.locked")
	default:
		return New(Internal, "http.internal")
	}
}

// Refused gives a code to the message with which a session turned something down. Other errors pass through.
func Refused(err error) error {
	message, told := errors.AsType[i18n.Message](err)
	switch {
	case !told:
		return err
	case errors.Is(err, throttle.ErrTooMany):
		return &Error{TooMany, message}
	case errors.Is(err, live.ErrNotAllowed):
		return &Error{Forbidden, message}
	case errors.Is(err, saved.ErrTooLarge):
		return &Error{TooLarge, message}
	default:
		return &Error{BadRequest, message}
	}
}
