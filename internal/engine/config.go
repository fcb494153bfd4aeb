package engine

import (
	"cmp"
	"flag"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/i18n"
)

// Wake says who gets a freed lock, semaphore unit, signal or futex wake.
type Wake string

// The wake policies.
const (
	WakeAny  Wake = "any"  // any waiter, and a newcomer may take a lock or unit first
	WakeFIFO Wake = "fifo" // it is handed to the longest waiter
)

// Sched says which threads get the cores when there are too few.
type Sched string

// The scheduling policies.
const (
	SchedAny        Sched = "any"
	SchedPriority   Sched = "priority"
	SchedRoundRobin Sched = "rr"
)

// The defaults and limits of the settings.
const (
	DefaultBuffer  = 4
	DefaultQuantum = 4
	MaxCores       = MaxThreads
	MaxBuffer      = 1024
	MaxQuantum     = 1_000_000
)

// Config is the machine that a program runs on. A zero field has its default.
type Config struct {
	Model    hw.Model `json:"model,omitempty"`
	Cores    int      `json:"cores,omitempty"`  // 0 gives each thread its own
	Buffer   int      `json:"buffer,omitempty"` // store buffer entries, and stale values for each address
	Wake     Wake     `json:"wake,omitempty"`
	Spurious bool     `json:"spurious,omitempty"`
	Sched    Sched    `json:"sched,omitempty"`
	Quantum  int      `json:"quantum,omitempty"` // steps, under round robin
}

// WithDefaults fills in the fields that are zero.
func (c Config) WithDefaults() Config {
	c.Model = cmp.Or(c.Model, hw.SC)
	c.Buffer = cmp.Or(c.Buffer, DefaultBuffer)
	c.Wake = cmp.Or(c.Wake, WakeAny)
	c.Sched = cmp.Or(c.Sched, SchedAny)
	c.Quantum = cmp.Or(c.Quantum, DefaultQuantum)
	return c
}

// Rotates reports whether threads take turns on a limited number of cores, each for a quantum.
func (c Config) Rotates() bool { return c.Cores > 0 && c.Sched == SchedRoundRobin }

// Validate returns an [i18n.Message] that names the first bad setting, or nil.
func (c Config) Validate() error {
	c = c.WithDefaults()
	return cmp.Or(
		oneOf("model", c.Model, hw.Models...),
		oneOf("wake", c.Wake, WakeAny, WakeFIFO),
		oneOf("sched", c.Sched, SchedAny, SchedPriority, SchedRoundRobin),
		upTo("cores", c.Cores, MaxCores),
		upTo("buffer", c.Buffer, MaxBuffer),
		upTo("quantum", c.Quantum, MaxQuantum),
	)
}

func oneOf[T ~string](setting string, value T, allowed ...T) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	var names i18n.List
	for _, name := range allowed {
		names = append(names, string(name))
	}
	return i18n.M("engine.bad-choice", "setting", setting, "value", string(value), "allowed", names)
}

func upTo(setting string, value, most int) error {
	if value >= 0 && value <= most {
		return nil
	}
	return i18n.M("engine.bad-number", "setting", setting, "value", value, "most", most)
}

// AddFlags binds the settings to command-line flags, with the present values as defaults.
// Each flag's usage is the id of a message.
func (c *Config) AddFlags(flags *flag.FlagSet) {
	flags.StringVar((*string)(&c.Model), "model", string(c.Model), "cli.flag-model")
	flags.IntVar(&c.Cores, "cores", c.Cores, "cli.flag-cores")
	flags.IntVar(&c.Buffer, "buffer", c.Buffer, "cli.flag-buffer")
	flags.StringVar((*string)(&c.Wake), "wake", string(c.Wake), "cli.flag-wake")
	flags.BoolVar(&c.Spurious, "spurious", c.Spurious, "cli.flag-spurious")
	flags.StringVar((*string)(&c.Sched), "sched", string(c.Sched), "cli.flag-sched")
	flags.IntVar(&c.Quantum, "quantum", c.Quantum, "cli.flag-quantum")
}
