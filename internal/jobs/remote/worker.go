package remote

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"molinete/internal/jobs"
)

// Worker does the jobs that servers of its version offer.
type Worker struct {
	Address Address
	Version string
	Slots   int // how many jobs it does at once
	Runner  jobs.Runner
	Log     *slog.Logger
	// Ready, if set, is called once it is taking jobs.
	Ready func()

	conn *nats.Conn
}

// Work takes jobs until the context ends, and then gives back those that it has. It waits for NATS to come up, and
// connects again if it goes down. It fails, with an i18n.Message, for a bad address or credentials.
func (w Worker) Work(ctx context.Context) (err error) {
	if w.conn, err = w.awaitNATS(ctx); w.conn == nil {
		return err
	}
	defer w.conn.Close()
	var slots sync.WaitGroup
	for range w.Slots {
		offer := w.listen()
		slots.Go(func() { w.fillSlot(ctx, offer) })
	}
	if w.conn.Flush() == nil && w.Ready != nil {
		w.Ready()
	}
	me := announcement{rand.Text(), w.Version, w.Slots}
	for ctx.Err() == nil {
		_ = w.conn.Publish(announcements, encode(me)) // It fails only while the connection is down.
		select {
		case <-ctx.Done():
		case <-time.After(announceInterval):
		}
	}
	me.Slots = 0
	_ = w.conn.Publish(announcements, encode(me))
	slots.Wait()
	return nil
}

// awaitNATS gives neither a connection nor an error if the context ends first.
func (w Worker) awaitNATS(ctx context.Context) (*nats.Conn, error) {
	for first := true; ; first = false {
		conn, err := connect(w.Address, w.Log, false)
		if _, unreachable := errors.AsType[*unreachableError](err); !unreachable {
			return conn, err
		} else if first {
			w.Log.Warn("waiting for NATS", "error", err)
		}
		select {
		case <-ctx.Done():
			return nil, nil
		case <-time.After(announceInterval):
		}
	}
}

// listen joins the queue group for one offer. So only a worker with room is ever offered a job.
func (w Worker) listen() <-chan *nats.Msg {
	offer := make(chan *nats.Msg, 1)
	// The second offer that may slip in before the limit takes hold is never answered, and goes elsewhere.
	subscription, err := w.conn.QueueSubscribe(offers(w.Version), group, func(message *nats.Msg) { offer <- message })
	if err == nil {
		err = subscription.AutoUnsubscribe(1)
	}
	if err != nil {
		w.Log.Error("a slot takes no more jobs", "error", err)
	}
	return offer
}

func (w Worker) fillSlot(ctx context.Context, offer <-chan *nats.Msg) {
	for {
		select {
		case <-ctx.Done():
			return
		case message := <-offer:
			t := &task{conn: w.conn, ordered: make(chan []byte, 1), done: make(chan struct{})}
			result := w.attempt(ctx, t, message)
			// The slot is free again before the server can know, or its next offer would find nobody.
			if ctx.Err() == nil {
				offer = w.listen()
			}
			t.unsent = encode(outcome{result})
			close(t.done)
		}
	}
}

// attempt takes up an offer, and gives nil unless it gets as far as a result.
func (w Worker) attempt(ctx context.Context, t *task, offer *nats.Msg) *jobs.Result {
	defer func() {
		if cause := recover(); cause != nil {
			w.Log.Error("a check panicked", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
		}
	}()
	id := rand.Text()
	requests, err := w.conn.SubscribeSync(jobSubjects + id)
	if err != nil {
		return nil
	}
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer cancel()
		t.answer(requests)
	}()
	_ = offer.Respond([]byte(id)) // If this is lost, both sides time out.
	var asked order
	select {
	case <-ctx.Done():
		return nil
	case encoded := <-t.ordered:
		if json.Unmarshal(encoded, &asked) != nil {
			return nil
		}
	}
	began := time.Now()
	result, err := w.Runner.Run(ctx, asked.Job, asked.Budget, func(p jobs.Progress) { t.progress.Store(&p) })
	if w.Log.Info("a job ended", "took", time.Since(began).Round(time.Millisecond), "finished", err == nil); err != nil {
		return nil
	}
	return result
}

// task is the conversation about one job.
type task struct {
	conn     *nats.Conn
	received []byte
	ordered  chan []byte
	progress atomic.Pointer[jobs.Progress]
	done     chan struct{}
	unsent   []byte // of the outcome, once done is closed
}

// answer serves the server's requests until it says to stop, or falls silent.
func (t *task) answer(requests *nats.Subscription) {
	defer func() { _ = requests.Unsubscribe() }()
	for len(t.received) <= maxTransfer {
		request, err := requests.NextMsg(2 * replyTimeout)
		if err != nil || len(request.Data) == 0 || request.Data[0] == stop {
			return
		}
		if request.Respond(t.replyTo(request.Data[0], request.Data[1:])) != nil {
			return
		}
	}
}

func (t *task) replyTo(kind byte, data []byte) (reply []byte) {
	if kind != poll {
		if t.received = append(t.received, data...); kind == lastPiece && len(t.ordered) == 0 {
			t.ordered <- t.received
		}
		return []byte{kind}
	}
	select {
	case <-t.done:
		reply, t.unsent = cut(t.conn, t.unsent)
		return reply
	case <-time.After(pollTime):
		return append([]byte{progress}, encode(t.progress.Load())...)
	}
}
