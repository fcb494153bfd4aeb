package jobs

// The pool's scheduling is earliest deadline first. Each level has slots of its own, so an attempt never waits for a longer one to end. The queue is in
// order of due time: the time of asking, put off for a longer level, for background work, and for each attempt that
// the owner already waits for. So quick and wanted work goes first, and yet all work comes due in the end.

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"slices"
	"time"
)

const (
	delayPerLevel   = 10 * time.Second
	delayBackground = 15 * time.Second
	delayPerOwned   = 2 * time.Second
)

type attemptKey struct {
	job   key
	level Level
	own   *ownWork
}

// attempt is a job at one level, shared by all who wait for it. The pool's lock guards it until done is closed.
type attempt struct {
	attemptKey
	work     Job
	due      time.Time
	waiters  int
	stop     context.CancelFunc // nil while it is queued
	progress Progress
	helped   bool // a helper is making it
	failures int  // by helpers

	done   chan struct{}
	result *Result
	err    error
}

// join gives the attempt to wait for, unless the result is known or the request is refused.
func (p *Pool) join(request Request, level Level) (*attempt, *Result, error) {
	id := attemptKey{request.Job.key(), level, request.own}
	p.mu.Lock()
	defer p.mu.Unlock()
	known, found := p.cache.Get(id.job)
	switch {
	case found && request.own == nil:
		return nil, known.result, nil
	case request.Owner != "" && p.byOwner[request.Owner] >= MaxPerOwner:
		return nil, nil, ErrTooMany
	case p.waiting >= MaxWaiting:
		return nil, nil, ErrBusy
	}
	due := time.Now().Add(time.Duration(level)*delayPerLevel + time.Duration(p.byOwner[request.Owner])*delayPerOwned)
	if request.Background {
		due = due.Add(delayBackground)
	}
	a := p.attempts[id]
	if a == nil {
		a = &attempt{attemptKey: id, work: request.Job, due: due, done: make(chan struct{})}
		p.attempts[id], p.queue = a, append(p.queue, a)
	} else if due.Before(a.due) {
		a.due = due
	}
	a.waiters++
	p.waiting++
	p.byOwner[request.Owner]++
	slices.SortStableFunc(p.queue, byDueTime)
	p.dispatch()
	return a, nil, nil
}

func (p *Pool) leave(a *attempt, owner string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting--
	if p.byOwner[owner]--; p.byOwner[owner] == 0 {
		delete(p.byOwner, owner)
	}
	if a.waiters--; a.waiters > 0 {
		return
	}
	if p.forget(a); a.stop != nil {
		a.stop()
		return
	}
	p.queue = slices.DeleteFunc(p.queue, func(queued *attempt) bool { return queued == a })
	p.dispatch()
}

// forget keeps later requests from joining an attempt. Another may have taken its key since it was given up.
func (p *Pool) forget(a *attempt) {
	if p.attempts[a.attemptKey] == a {
		delete(p.attempts, a.attemptKey)
	}
}

// dispatch starts what has a free slot, except that an attempt takes no core from a shorter one that is due before it.
func (p *Pool) dispatch() {
	shortestHeld := levels
	p.queue = slices.DeleteFunc(p.queue, func(a *attempt) bool {
		switch a.helped = p.helperHasRoom(a); {
		case a.helped:
			p.helped++
		case a.level >= shortestHeld || p.running[a.level] >= p.slots(a.level):
			shortestHeld = min(shortestHeld, a.level)
			return false
		default:
			p.running[a.level]++
		}
		ctx, stop := context.WithCancel(context.Background())
		a.stop = stop
		go p.work(ctx, a)
		return true
	})
}

func (p *Pool) work(ctx context.Context, a *attempt) {
	result, err := p.runRecovering(ctx, a)
	var encoded []byte
	if err == nil && !result.CutShort && a.own == nil {
		encoded, err = json.Marshal(result)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	defer p.dispatch()
	if !a.helped {
		p.running[a.level]--
	} else if p.helped--; err != nil && a.waiters > 0 {
		p.requeue(a, err)
		return
	}
	if encoded != nil && len(encoded) < p.options.Cache/8 && !p.cache.Contains(a.job) {
		p.cache.Add(a.job, cached{result, len(encoded)})
		for p.cached += len(encoded); p.cached > p.options.Cache; {
			p.cache.RemoveOldest()
		}
	}
	a.result, a.err = result, err
	close(a.done)
	p.forget(a)
}

func (p *Pool) runRecovering(ctx context.Context, a *attempt) (result *Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			p.options.Log.Error("a check panicked", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
			err = fmt.Errorf("the check panicked: %v", cause)
		}
	}()
	if a.own != nil {
		return &Result{CutShort: a.own.do(ctx, p.budget(a.level))}, nil
	}
	runner := p.options.Runner
	if a.helped {
		runner = p.options.Helpers
	}
	return runner.Run(ctx, a.work, p.budget(a.level), func(progress Progress) {
		p.mu.Lock()
		defer p.mu.Unlock()
		a.progress = progress
	})
}

func (p *Pool) statusOf(a *attempt) Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	if a.stop != nil {
		return Status{Progress: a.progress}
	}
	return Status{Place: slices.Index(p.queue, a) + 1}
}
