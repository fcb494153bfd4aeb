// Package remote has checks done on other machines, through a NATS server. It needs none of NATS's storage.
//
// Each [Worker] announces itself every second, and keeps one subscription in a queue group for each job that it has
// room for. The server's [WorkerPool] offers a job to that group. The worker that gets the offer answers with a subject for
// that job alone, on which the server makes every further request: it puts the job there and then polls for the result,
// both in pieces that fit a message. So either side notices within seconds that the other has gone, and since the
// server keeps the job until it has the whole result, a worker that dies costs only time.
package remote

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"net"
	"net/url"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"molinete/internal/i18n"
	"molinete/internal/jobs"
)

// Every subject starts with "molinete.", replies too, so that one permission covers them all.
const (
	announcements = "molinete.workers"
	replies       = "molinete.reply"
	jobSubjects   = "molinete.job."
	group         = "workers"
)

// offers is the subject of the queue group. Each version has its own, since its traces and texts are its own.
func offers(version string) string {
	sum := sha256.Sum256([]byte(version))
	return "molinete.offers." + hex.EncodeToString(sum[:8])
}

const (
	announceInterval = time.Second
	pollTime         = 200 * time.Millisecond
	// replyTimeout is how long either side waits to hear from the other.
	replyTimeout = 3 * time.Second
	// maxTransfer bounds a job or a result, as JSON.
	maxTransfer = 128 << 20
)

// announcement has no slots when its worker is stopping.
type announcement struct {
	ID      string `json:"id"`
	Version string `json:"version"`
	Slots   int    `json:"slots"`
}

// A message about a job is one of these bytes, and then its data.
const (
	piece     = 'p' // of the order or of the outcome, with more to come
	lastPiece = 'l'
	poll      = '?'
	progress  = '%' // answers a poll, with a jobs.Progress
	stop      = 'x'
)

type order struct {
	Job    jobs.Job    `json:"job"`
	Budget jobs.Budget `json:"budget"`
}

// outcome has no result if the worker failed or was stopped.
type outcome struct {
	Result *jobs.Result `json:"result"`
}

// cut gives the message for the next piece of some data, and the rest.
func cut(conn *nats.Conn, data []byte) (message, rest []byte) {
	const largest = 256 << 10
	size := int(min(max(conn.MaxPayload(), 2)-1, largest))
	if len(data) <= size {
		return append([]byte{lastPiece}, data...), nil
	}
	return append([]byte{piece}, data[:size]...), data[size:]
}

// encode is for the types of this package, which always encode.
func encode(value any) []byte {
	encoded, _ := json.Marshal(value) //nolint:errchkjson // see above
	return encoded
}

// Address says how to reach the NATS server.
type Address struct {
	// URL may hold a user and password, or a token. It may be several, with commas between them.
	URL string
	// Credentials is the path of a .creds file, if the server wants one.
	Credentials string
}

// String gives the URL without its secrets.
func (a Address) String() string {
	var shown []string
	for text := range strings.SplitSeq(a.URL, ",") {
		shown = append(shown, text[strings.LastIndex(text, "@")+1:])
	}
	return strings.Join(shown, ",")
}

// connect keeps trying for ever to get back a connection that was lost. With retry it does so from the start.
// Its error is an [i18n.Message].
func connect(address Address, log *slog.Logger, retry bool) (*nats.Conn, error) {
	warn := func(what string) nats.ConnErrHandler {
		return func(_ *nats.Conn, err error) {
			if err != nil {
				log.Warn(what, "error", err)
			}
		}
	}
	connected := func(*nats.Conn) { log.Info("connected to NATS", "address", address.String()) }
	options := []nats.Option{
		nats.Name("molinete"), nats.CustomInboxPrefix(replies), nats.IgnoreAuthErrorAbort(),
		nats.MaxReconnects(-1), nats.ReconnectWait(time.Second), nats.ReconnectBufSize(-1), nats.PingInterval(10 * time.Second),
		nats.RetryOnFailedConnect(retry), nats.ConnectHandler(connected), nats.ReconnectHandler(connected),
		nats.DisconnectErrHandler(warn("lost the connection to NATS")),
		nats.ErrorHandler(func(c *nats.Conn, _ *nats.Subscription, err error) { warn("NATS refused something")(c, err) }),
	}
	if address.Credentials != "" {
		options = append(options, nats.UserCredentials(address.Credentials))
	}
	conn, err := nats.Connect(address.URL, options...)
	if _, quotesSecrets := errors.AsType[*url.Error](err); quotesSecrets {
		return nil, i18n.M("worker.bad-url", "address", address.String())
	}
	if err == nil {
		return conn, nil
	}
	failure := i18n.M("worker.cannot-connect", "address", address.String(), "cause", strings.TrimPrefix(err.Error(), "nats: "))
	_, network := errors.AsType[*net.OpError](err)
	_, lookUp := errors.AsType[*net.DNSError](err)
	if network || lookUp || errors.Is(err, nats.ErrNoServers) || errors.Is(err, io.EOF) {
		return nil, &unreachableError{failure}
	}
	return nil, failure
}

// unreachableError is a failure to connect that waiting may cure, unlike a wrong password.
type unreachableError struct{ i18n.Message }

func (e *unreachableError) Unwrap() error { return e.Message }
