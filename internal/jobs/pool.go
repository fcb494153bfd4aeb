package jobs

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"math"
	"runtime"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"molinete/internal/limits/turns"
)

// The defaults of a pool.
const (
	DefaultTime   = 10 * time.Second
	DefaultMemory = 512 << 20
	DefaultCache  = 32 << 20
)

// The most attempts that may be waited for at once.
const (
	MaxWaiting  = 2000
	MaxPerOwner = 16
)

// The errors of a pool, besides those of its runner and of the caller's context.
var (
	ErrBusy    = errors.New("too many jobs are waiting")
	ErrTooMany = errors.New("this owner has too many jobs waiting")
)

// Options adjust a pool. A zero field has its default.
type Options struct {
	Runner Runner // by default, Local
	// Helpers, if set, add to the Workers.
	Helpers Helpers
	// Workers is how many first attempts run at once: by default, one for each core. Each longer level has half as many.
	Workers int
	Budget  Budget // of the longest attempt
	Cache   int    // bytes of results, as JSON
	Log     *slog.Logger
	// Turns, if set, makes searches give way to steps.
	Turns *turns.Scheduler
}

// Level is how long an attempt may take.
type Level int

// The levels. Nearly every job is done at Brief; one that is not starts again at the next level.
const (
	Brief  Level = iota // a twentieth of the budget's time, or a tenth while anyone is stepping
	Longer              // a quarter
	Full
	levels
)

// Request is a job, and how it is wanted.
type Request struct {
	Job Job
	// Owner tells apart those who share the pool, such as browsers. The more that one is waiting for, the further
	// back its next job starts. The empty owner is the server itself, to which MaxPerOwner does not apply.
	Owner string
	// Background lets the jobs that someone is looking at go first.
	Background bool
	// Watch, if set, is called on the caller's goroutine when the job's status changes, a few times a second at most.
	Watch func(Status)

	own *ownWork // in place of the Job
}

// Status is where a job stands.
type Status struct {
	// Place in the queue counts from 1. It is 0 once the job runs.
	Place int `json:"place"`
	Progress
}

type cached struct {
	result *Result
	bytes  int
}

// Pool runs jobs. It has no goroutines but those of the jobs that someone waits for, so it needs no closing.
type Pool struct {
	options Options

	mu       sync.Mutex
	cache    *simplelru.LRU[key, cached]
	cached   int                     // bytes
	attempts map[attemptKey]*attempt // queued or running
	queue    []*attempt              // by due time
	running  [levels]int
	helped   int // attempts that helpers are making, which running leaves out
	waiting  int
	byOwner  map[string]int
}

// New makes a pool.
func New(options Options) *Pool {
	if options.Runner == nil {
		options.Runner = Local{Yield: options.Turns.GiveWay}
	}
	options.Workers = cmp.Or(options.Workers, runtime.GOMAXPROCS(0))
	options.Budget = Budget{cmp.Or(options.Budget.Time, DefaultTime), cmp.Or(options.Budget.Memory, DefaultMemory)}
	options.Cache = cmp.Or(options.Cache, DefaultCache)
	options.Log = cmp.Or(options.Log, slog.Default())
	p := &Pool{options: options, attempts: map[attemptKey]*attempt{}, byOwner: map[string]int{}}
	p.cache, _ = simplelru.NewLRU(math.MaxInt, func(_ key, evicted cached) { p.cached -= evicted.bytes }) // Its size is valid.
	return p
}

// GiveWay is the yield of the work given to [Pool.Do]: see [program.Host].
func (p *Pool) GiveWay() { p.options.Turns.GiveWay() }

// Run waits for a job's result, trying each level in turn. The job stops when the last context that waits for it ends.
func (p *Pool) Run(ctx context.Context, request Request) (*Result, error) {
	first := Brief
	if request.Job.Kind == Shrink {
		first = Longer // a brief attempt would settle for needlessly small sizes
	}
	for level := first; ; level++ {
		result, err := p.Attempt(ctx, request, level)
		if err != nil || !result.CutShort || level == Full {
			return result, err
		}
	}
}

// Attempt is [Pool.Run] at one level only, for a caller with a use for results that were cut short.
func (p *Pool) Attempt(ctx context.Context, request Request, level Level) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	a, known, err := p.join(request, level)
	if a == nil {
		return known, err
	}
	defer p.leave(a, request.Owner)
	const watchInterval = 200 * time.Millisecond
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for told := (Status{Place: -1}); ; {
		if status := p.statusOf(a); status != told && request.Watch != nil {
			told = status
			request.Watch(status)
		}
		select {
		case <-a.done:
			return a.result, a.err
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-ticker.C:
		}
	}
}

// Do is [Pool.Run] for work that is no Job, and so is done in this process, and never shared or remembered. The work
// is called again with a larger budget for as long as it says that it was cut short. If Do fails, it may still be running.
func (p *Pool) Do(ctx context.Context, request Request, work func(context.Context, Budget) (cutShort bool)) error {
	request.own = &ownWork{work}
	_, err := p.Run(ctx, request)
	return err
}

type ownWork struct {
	do func(context.Context, Budget) bool
}

// Load gives the number of attempts that are queued, and of those that run.
func (p *Pool) Load() (queued, running int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.queue), p.running[Brief] + p.running[Longer] + p.running[Full]
}

// Capacity is the most attempts that ever run at once.
func (p *Pool) Capacity() int { return p.slots(Brief) + p.slots(Longer) + p.slots(Full) }

// Memory is the most that those attempts may use together.
func (p *Pool) Memory() (bytes int) {
	for level := range levels {
		bytes += p.slots(level) * p.budget(level).Memory
	}
	return bytes
}

func (p *Pool) slots(level Level) int {
	if level == Brief {
		return p.options.Workers
	}
	return max(1, p.options.Workers/2)
}

func (p *Pool) budget(level Level) Budget {
	full := p.options.Budget
	brief := full.Time / 20
	if p.options.Turns.Busy() {
		brief *= 2 // It will be giving way to steps, and one that is cut short must start again.
	}
	return [levels]Budget{{brief, full.Memory / 4}, {full.Time / 4, full.Memory / 2}, full}[level]
}
