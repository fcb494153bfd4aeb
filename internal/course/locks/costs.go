package locks

import (
	"context"
	"slices"
	"strconv"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/isa"
	"molinete/internal/jobs"
)

// The workload, in cycles.
const (
	ShortSection = 50
	LongSection  = 1000
	Outside      = 200 // between leaving and asking again
	Quantum      = 5000
)

// ThreadCounts are the numbers of threads that a lock for any number is run with.
var ThreadCounts = []int{1, 2, 3, 4, 6, 8}

// Costs is a lock's curves. It is shared: do not change it.
type Costs struct {
	// Curves are by "many" or "one" core, and then by "short" or "long" section. A curve leaves out the thread counts
	// that the lock is not written for, and those at which it stalls or lets two in.
	Curves map[string]map[string][]Point `json:"curves"`
	// Unpriced says that the lock uses timed steps or modelled registers, which have no cost in cycles.
	Unpriced bool `json:"unpriced,omitempty"`
	// CutShort says that the larger thread counts were left out for lack of time.
	CutShort bool `json:"cut_short,omitempty"`
}

// Point is what one passage through the critical section costs, on average.
type Point struct {
	Threads int `json:"threads"`
	// Cycles is the time that passes. Wasted adds up the spinning of all cores.
	Cycles  float64 `json:"cycles"`
	Wasted  float64 `json:"wasted"`
	Traffic float64 `json:"traffic"`
}

var unpriced = []string{"mol_pause", "mol_deadline", "mol_read", "mol_write", "sleep", "usleep", "nanosleep"}

// Costs runs the lock under each workload, unless that has been done.
func (l *Lock) Costs(ctx context.Context, pool *jobs.Pool, owner string) (*Costs, error) {
	row, err := l.Row(ctx, pool, owner)
	if known := keep(l, &l.costs, nil); known != nil || err != nil {
		return known, err
	}
	return l.CostsOf(ctx, pool, owner, row)
}

// CostsOf is [Lock.Costs] for a caller that has the lock's row already.
func (l *Lock) CostsOf(ctx context.Context, pool *jobs.Pool, owner string, row *Row) (*Costs, error) {
	if slices.ContainsFunc(row.Needs, func(need string) bool { return slices.Contains(unpriced, need) }) {
		return &Costs{Unpriced: true}, nil
	}
	costs := &Costs{Curves: map[string]map[string][]Point{"many": {}, "one": {}}}
	counts := []int{2}
	if anyThreads.MatchString(l.Program.Source) {
		counts = ThreadCounts
	}
	for _, threads := range counts {
		var points []placed
		err := pool.Do(ctx, jobs.Request{Owner: owner, Background: true}, func(ctx context.Context, budget jobs.Budget) bool {
			ctx, cancel := context.WithTimeout(ctx, budget.Time)
			defer cancel()
			points = l.measure(ctx, pool, row, threads)
			return points == nil
		})
		if err != nil {
			return nil, err
		}
		if costs.CutShort = points == nil; costs.CutShort {
			break
		}
		for _, p := range points {
			costs.Curves[p.cores][p.section] = append(costs.Curves[p.cores][p.section], p.Point)
		}
	}
	if !costs.CutShort && keep(l, &l.row, nil) != nil {
		keep(l, &l.costs, costs)
	}
	return costs, nil
}

type placed struct {
	cores, section string
	Point
}

// measure gives the points for one number of threads, or nil if it runs out of time.
func (l *Lock) measure(ctx context.Context, pool *jobs.Pool, row *Row, threads int) []placed {
	doc := l.Program
	doc.Defines = map[string]string{"THREADS": strconv.Itoa(threads), "ROUNDS": "1000000"}
	program, _ := compile(doc, pool)
	points := []placed{}
	for cores, at := range map[string]int{"many": 0, "one": len(Machines) - 1} {
		if program == nil || !row.Cells[at].excludes() {
			continue
		}
		for section, length := range map[string]int64{"short": ShortSection, "long": LongSection} {
			if point, ok := price(ctx, program, Machines[at], length); ok {
				point.Threads = threads
				points = append(points, placed{cores, section, point})
			}
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	return points
}

func price(ctx context.Context, program *isa.Program, config engine.Config, section int64) (Point, bool) {
	m, err := sys.Boot(program, engine.Setup{Config: config})
	if err != nil {
		return Point{}, false
	}
	return newRace(m, section).run(ctx)
}
