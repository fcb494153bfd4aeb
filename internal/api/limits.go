package api

// The limits on what one browser may ask of the server. docs/limits.md lists them.

import (
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/limits/quota"
	"molinete/internal/session/saved"
)

const (
	ratePeriod         = 10 * time.Second
	requestsPerBrowser = 500 // in each period
	requestsPerAddress = 50_000
	commandsPerBrowser = 2000
	commandsPerAddress = 200_000

	socketsPerBrowser = 32
	socketsPerAddress = 4000
	socketsInAll      = 5000

	storedPerBrowser = 256 << 20 // bytes in a day
	storedPerAddress = 2000 << 20
	leastRowBytes    = 1 << 10

	// maxBodyBytes leaves room for the largest source together with a long run's moves. It bounds a command too.
	maxBodyBytes = 16 << 20
	bodyTimeout  = 2 * time.Minute
	// Beyond their first freeBytes, the bodies and commands that are being dealt with share a stock of bytes.
	freeBytes         = 64 << 10
	readingPerBrowser = 2 * maxBodyBytes
	readingInAll      = 6 * maxBodyBytes
)

type limits struct {
	requests, commands, stored quota.Flow
	sockets, reading           quota.Stock
}

func newLimits() *limits {
	return &limits{
		requests: quota.Flow{PerBrowser: requestsPerBrowser, PerAddress: requestsPerAddress, Period: ratePeriod},
		commands: quota.Flow{PerBrowser: commandsPerBrowser, PerAddress: commandsPerAddress, Period: ratePeriod},
		stored:   quota.Flow{PerBrowser: storedPerBrowser, PerAddress: storedPerAddress, Period: 24 * time.Hour},
		sockets:  quota.Stock{PerBrowser: socketsPerBrowser, PerAddress: socketsPerAddress, InAll: socketsInAll},
		reading:  quota.Stock{PerBrowser: readingPerBrowser, PerAddress: readingInAll, InAll: readingInAll},
	}
}

func userOf(r *http.Request) quota.User {
	address, _, _ := net.SplitHostPort(r.RemoteAddr)
	return quota.User{Browser: visitOf(r).browser, Address: address}
}

// refusal is the error for a limit that has run out, or nil. Its message is "limit.", the limit, and whose it is.
func (s *Server) refusal(limit string, short quota.Scope) error {
	if short == quota.None {
		return nil
	}
	s.metrics.refusals.WithLabelValues(limit, string(short)).Inc()
	switch {
	case short == quota.Browser:
		return &Error{CodeTooMany, i18n.M("limit."+limit+"-browser", "limit", socketsPerBrowser)}
	case short == quota.Server || limit == "reading":
		return &Error{CodeUnavailable, i18n.M("limit." + limit + "-all")}
	default:
		return &Error{CodeTooMany, i18n.M("limit." + limit + "-all")}
	}
}

// limitRequests leaves out static files, of which one page has a hundred, and the health check.
func (s *Server) limitRequests(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		route := strings.TrimPrefix(r.URL.Path, s.prefix)
		if !strings.HasPrefix(route, "/static/") && route != "/healthz" {
			if err := s.refusal("rate", s.limits.requests.Spend(userOf(r), 1)); err != nil {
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
		if r.ContentLength != 0 {
			_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(bodyTimeout)) // It is lifted at the body's end.
			body := &intake{server: s, user: userOf(r), from: r.Body}
			defer body.Close()
			r = r.WithContext(r.Context()) // a copy
			r.Body = body
		}
		next.ServeHTTP(w, r)
	})
}

// intake reads one body or command within the limits. Close it once that has been dealt with.
type intake struct {
	server     *Server
	user       quota.User
	from       io.Reader
	read, held int
}

func (in *intake) Read(p []byte) (int, error) {
	n, err := in.from.Read(p)
	if in.read += n; in.read > maxBodyBytes {
		return 0, &http.MaxBytesError{Limit: maxBodyBytes}
	}
	if more := in.read - freeBytes - in.held; more > 0 {
		if err := in.server.refusal("reading", in.server.limits.reading.Take(in.user, more)); err != nil {
			return 0, err
		}
		in.held += more
	}
	return n, err
}

func (in *intake) Close() error {
	if in.held > 0 {
		in.server.limits.reading.Give(in.user, in.held)
		in.held = 0
	}
	return nil
}

// readDocumentToKeep is readDocument for one that will be stored.
func (s *Server) readDocumentToKeep(r *http.Request) (saved.Document, error) {
	doc, err := readDocument(r)
	if err == nil && visitOf(r).signedIn == (signedIn{}) {
		err = s.store.RoomForVisitors(r.Context())
	}
	if err != nil {
		return doc, err
	}
	bytes := leastRowBytes
	if body, metered := r.Body.(*intake); metered {
		bytes = max(bytes, body.read)
	}
	return doc, s.refusal("stored", s.limits.stored.Spend(userOf(r), bytes))
}
