// Package jobs is the server's check service: it shares a few cores among everyone who wants a search.
//
// A [Job] and its [Result] are plain JSON values, so a [Runner] may do the work on another machine. A [Pool] queues
// jobs, gives each a short attempt before a longer one, shares those that are alike, and remembers their results.
package jobs

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"time"

	"molinete/internal/check"
	"molinete/internal/check/space"
	"molinete/internal/program"
)

// Kind is what a job finds out.
type Kind string

// The kinds of job.
const (
	Check  Kind = ""       // the verdicts, outcomes and possible labels
	Tally  Kind = "tally"  // how often random runs end in each outcome
	Reach  Kind = "reach"  // a run that ends in one outcome, or makes one label true
	Fences Kind = "fences" // the fewest fences that make the model behave as sc
	Shrink Kind = "shrink" // sizes at which a check finishes
)

// Depth is how much a check says besides its verdicts.
type Depth string

// The depths, each of which includes those before it.
const (
	Verdicts Depth = ""
	Findings Depth = "findings"
	Fixes    Depth = "fixes"
)

// Job is a question about a program on a machine.
type Job struct {
	Kind Kind `json:"kind,omitempty"`
	program.Spec
	// Properties are as in [check.Options]: nil for the default ones, and empty for none.
	Properties []check.Property `json:"properties"`
	// Without is the shortcuts to switch off.
	Without space.Reduction `json:"without,omitempty"`
	Depth   Depth           `json:"depth,omitempty"`

	// Outputs and Prints are as in [check.Options]. A job that is to Reach seeks a run that Prints, if that is set.
	Outputs bool    `json:"outputs,omitempty"`
	Prints  *string `json:"prints,omitempty"`

	// Outcome is the one to Reach, as a report spells it. Seed, if not 0, is that of a random run that ends so.
	Outcome string `json:"outcome,omitempty"`
	Seed    uint64 `json:"seed,omitempty"`
	// Label, if set, is the label of possible to Reach instead.
	Label string `json:"label,omitempty"`
}

// key is equal for jobs that ask the same.
type key [sha256.Size]byte

func (j Job) key() key {
	j.Machine = j.Machine.WithDefaults()
	encoded, _ := json.Marshal(j) //nolint:errchkjson // only strings and numbers
	return sha256.Sum256(encoded)
}

// Budget is what one attempt at a job may use.
type Budget struct {
	Time   time.Duration `json:"time"`
	Memory int           `json:"memory"` // bytes
}

// Progress is how far an attempt has got.
type Progress struct {
	States int `json:"states"`
}

// Runner makes one attempt at a job, and may report its progress from any goroutine. Running out of budget is a
// result, and so is a program that does not compile. Once the context ends, nobody wants the answer.
type Runner interface {
	Run(ctx context.Context, job Job, budget Budget, progress func(Progress)) (*Result, error)
}
