package remote

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"molinete/internal/jobs"
)

// WorkerPool is the workers of one version, as a server sees them. It implements [jobs.Helpers].
type WorkerPool struct {
	conn    *nats.Conn
	version string
	log     *slog.Logger

	mu      sync.Mutex
	workers map[string]heard
}

type heard struct {
	announcement
	at time.Time
}

// NewWorkerPool listens for workers. If the NATS server cannot be reached, it logs why and keeps trying, with no workers
// meanwhile. It fails, with an i18n.Message, only for an address that can never work.
func NewWorkerPool(address Address, version string, log *slog.Logger) (*WorkerPool, error) {
	conn, err := connect(address, log, false)
	if err != nil {
		log.Warn("checks stay on this machine until NATS can be reached", "error", err)
		if conn, err = connect(address, log, true); err != nil {
			return nil, err
		}
	}
	p := &WorkerPool{conn: conn, version: version, log: log, workers: map[string]heard{}}
	if _, err := conn.Subscribe(announcements, p.hear); err != nil {
		conn.Close()
		return nil, err
	}
	return p, nil
}

// Close ends the connection.
func (p *WorkerPool) Close() { p.conn.Close() }

func (p *WorkerPool) hear(message *nats.Msg) {
	var said announcement
	if json.Unmarshal(message.Data, &said) != nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	switch _, known := p.workers[said.ID]; {
	case known:
	case said.Version == p.version:
		p.log.Info("a worker joined", "slots", said.Slots)
	default:
		p.log.Warn("a worker of another version will not be used", "theirs", said.Version, "ours", p.version)
	}
	p.workers[said.ID] = heard{said, time.Now()}
}

// Slots is how many jobs the workers that have been heard from lately can do at once.
func (p *WorkerPool) Slots() (slots int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for id, worker := range p.workers {
		if time.Since(worker.at) > replyTimeout {
			delete(p.workers, id)
		} else if worker.Version == p.version {
			slots += worker.Slots
		}
	}
	return slots
}

// Run has one worker make an attempt at a job. If it fails, the job can still be done elsewhere.
func (p *WorkerPool) Run(ctx context.Context, job jobs.Job, budget jobs.Budget, report func(jobs.Progress)) (*jobs.Result, error) {
	// A worker that answers every poll and yet never finishes is lost too.
	ctx, cancel := context.WithTimeout(ctx, 2*budget.Time+10*replyTimeout)
	defer cancel()
	taken, err := p.ask(context.WithoutCancel(ctx), offers(p.version), nil)
	if err != nil {
		return nil, fmt.Errorf("offering a job: %w", err)
	}
	subject := jobSubjects + string(taken)
	defer func() { _ = p.conn.Publish(subject, []byte{stop}) }() // If this is lost, the worker times out.
	for rest := encode(order{job, budget}); len(rest) > 0; {
		var message []byte
		message, rest = cut(p.conn, rest)
		if _, err := p.ask(ctx, subject, message); err != nil {
			return nil, fmt.Errorf("sending a job: %w", err)
		}
	}
	encoded, err := p.collect(ctx, subject, report)
	if err != nil {
		return nil, fmt.Errorf("waiting for a result: %w", err)
	}
	var done outcome
	if err := json.Unmarshal(encoded, &done); err != nil || done.Result == nil {
		return nil, errors.Join(errors.New("the worker gave no result"), err)
	}
	return done.Result, nil
}

func (p *WorkerPool) collect(ctx context.Context, subject string, report func(jobs.Progress)) ([]byte, error) {
	var encoded []byte
	for len(encoded) <= maxTransfer {
		answer, err := p.ask(ctx, subject, []byte{poll})
		if err != nil {
			return nil, err
		}
		var sofar jobs.Progress
		switch kind, data := answer[0], answer[1:]; {
		case kind == lastPiece:
			return append(encoded, data...), nil
		case kind == piece:
			encoded = append(encoded, data...)
		case report != nil && json.Unmarshal(data, &sofar) == nil:
			report(sofar)
		}
	}
	return nil, errors.New("the result is too large")
}

// ask gives an answer of at least one byte.
func (p *WorkerPool) ask(ctx context.Context, subject string, data []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, replyTimeout)
	defer cancel()
	answer, err := p.conn.RequestWithContext(ctx, subject, data)
	if err != nil {
		return nil, err
	}
	if len(answer.Data) == 0 {
		return nil, errors.New("an empty answer")
	}
	return answer.Data, nil
}
