// Package meter counts what browsers ask of the server. It refuses what is over a limit (docs/limits.md lists them),
// and tells Prometheus.
package meter

import (
	"io"
	"net/http"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/jobs"
	"molinete/internal/limits/quota"
	"molinete/internal/session"
	"molinete/internal/store"
)

// The limits.
const (
	ratePeriod         = 10 * time.Second
	RequestsPerBrowser = 500 // in each period
	requestsPerAddress = 50_000
	commandsPerBrowser = 2000
	commandsPerAddress = 200_000

	SocketsPerBrowser = 32
	socketsPerAddress = 4000
	socketsInAll      = 5000

	storedPerBrowser = 256 << 20 // bytes in a day
	storedPerAddress = 2000 << 20
	leastRowBytes    = 1 << 10

	// MaxBodyBytes leaves room for the largest source together with a long run's moves. It bounds a command too.
	MaxBodyBytes = 16 << 20
	BodyTimeout  = 2 * time.Minute
	WriteTimeout = 20 * time.Second
	// Beyond their first FreeBytes, the bodies and commands that are being dealt with share a stock of bytes.
	FreeBytes         = 64 << 10
	readingPerBrowser = 2 * MaxBodyBytes
	readingInAll      = 6 * MaxBodyBytes
)

// Meter is one server's counts. It is safe for concurrent use.
type Meter struct {
	Requests, Commands, Stored quota.Flow
	Sockets, Reading           quota.Stock
	metrics
}

// New makes a meter, which also reports on the server's other parts.
func New(db *store.Store, sessions *session.Host, checks *jobs.Pool) *Meter {
	m := &Meter{
		Requests: quota.Flow{PerBrowser: RequestsPerBrowser, PerAddress: requestsPerAddress, Period: ratePeriod},
		Commands: quota.Flow{PerBrowser: commandsPerBrowser, PerAddress: commandsPerAddress, Period: ratePeriod},
		Stored:   quota.Flow{PerBrowser: storedPerBrowser, PerAddress: storedPerAddress, Period: 24 * time.Hour},
		Sockets:  quota.Stock{PerBrowser: SocketsPerBrowser, PerAddress: socketsPerAddress, InAll: socketsInAll},
		Reading:  quota.Stock{PerBrowser: readingPerBrowser, PerAddress: readingInAll, InAll: readingInAll},
	}
	m.register(db, sessions, checks)
	return m
}

// Request counts an HTTP request.
func (m *Meter) Request(user quota.User) error { return m.refusal("rate", m.Requests.Spend(user, 1)) }

// Command counts a WebSocket's command.
func (m *Meter) Command(user quota.User) error { return m.refusal("rate", m.Commands.Spend(user, 1)) }

// OpenSocket counts a WebSocket until CloseSocket.
func (m *Meter) OpenSocket(user quota.User) error {
	return m.refusal("sockets", m.Sockets.Take(user, 1))
}

// CloseSocket follows an OpenSocket that succeeded.
func (m *Meter) CloseSocket(user quota.User) { m.Sockets.Give(user, 1) }

// Store counts a request's body, which has been read, as stored for good.
func (m *Meter) Store(user quota.User, body io.Reader) error {
	bytes := leastRowBytes
	if in, metered := body.(*intake); metered {
		bytes = max(bytes, in.read)
	}
	return m.refusal("stored", m.Stored.Spend(user, bytes))
}

// refusal is the error for a limit that has run out, or nil. Its message is "limit.", the limit, and whose it is.
func (m *Meter) refusal(limit string, short quota.Scope) error {
	if short == quota.None {
		return nil
	}
	m.refusals.WithLabelValues(limit, string(short)).Inc()
	switch {
	case short == quota.Browser:
		return apierr.New(apierr.TooMany, "limit."+limit+"-browser", "limit", SocketsPerBrowser)
	case short == quota.Server || limit == "reading":
		return apierr.New(apierr.Unavailable, "limit."+limit+"-all")
	default:
		return apierr.New(apierr.TooMany, "limit."+limit+"-all")
	}
}

// Intake reads one body or command within the limits. Close it once that has been dealt with.
func (m *Meter) Intake(user quota.User, from io.Reader) io.ReadCloser {
	return &intake{meter: m, user: user, from: from}
}

type intake struct {
	meter      *Meter
	user       quota.User
	from       io.Reader
	read, held int
}

func (in *intake) Read(p []byte) (int, error) {
	n, err := in.from.Read(p)
	if in.read += n; in.read > MaxBodyBytes {
		return 0, &http.MaxBytesError{Limit: MaxBodyBytes}
	}
	if more := in.read - FreeBytes - in.held; more > 0 {
		if err := in.meter.refusal("reading", in.meter.Reading.Take(in.user, more)); err != nil {
			return 0, err
		}
		in.held += more
	}
	return n, err
}

func (in *intake) Close() error {
	if in.held > 0 {
		in.meter.Reading.Give(in.user, in.held)
		in.held = 0
	}
	return nil
}
