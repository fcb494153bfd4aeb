package engine

// What a machine is made from: its settings, and a program linked with the library.

import (
	"cmp"
	"flag"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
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

// LinkError is a part of a program that this machine cannot run.
type LinkError struct {
	Pos     isa.Pos
	Message i18n.Message
}

func (e *LinkError) Error() string { return e.Message.Error() }

// Unwrap gives the message, for callers that have no use for the place.
func (e *LinkError) Unwrap() error { return e.Message }

func link(program *isa.Program, setup Setup, library Library) (*image, error) {
	if err := setup.Config.Validate(); err != nil {
		return nil, err
	}
	config := setup.Config.WithDefaults()
	setup.Memory = cmp.Or(setup.Memory, MaxMemory)
	img := &image{program: program, setup: setup, config: config}
	img.staleReads = config.Model == hw.Weak && config.Cores != 1
	img.seating = config.Cores > 0 && (img.staleReads || config.Sched == SchedRoundRobin)
	for i, name := range program.Externals {
		builtin, ok := library[name]
		if !ok {
			return nil, &LinkError{firstCall(program, i), i18n.M("engine.no-builtin", "name", name)}
		}
		if setup.Format == 1 && builtin.InFormat1 != nil {
			builtin = new(*builtin)
			builtin.InFormat1(builtin)
		}
		img.builtins = append(img.builtins, builtin)
		img.usesLinks = img.usesLinks || builtin.Needs&NeedsLinks != 0
		img.keepsIDs = img.keepsIDs || builtin.Needs&NeedsUniqueIDs != 0
		img.needs, img.traits = img.needs|builtin.Needs, img.traits|builtin.Traits
		img.interrupts = cmp.Or(builtin.Interrupts, img.interrupts)
		img.abstraction = cmp.Or(builtin.Abstraction, img.abstraction)
		if builtin.Refuses != nil {
			img.refuses = builtin.Refuses
		}
		if builtin.AfterThread != nil {
			img.afterThread = builtin.AfterThread
		}
	}
	img.dropNeedlessWaits()
	img.direct = config.Model == hw.SC && !img.usesLinks
	return img, img.loadConstants()
}

func (img *image) dropNeedlessWaits() {
	for i, builtin := range img.builtins {
		if builtin.WaitsOnlyWith != 0 && builtin.WaitsOnlyWith&img.needs == 0 {
			prompt := *builtin
			prompt.Waits = nil
			img.builtins[i] = &prompt
		}
	}
}

func (img *image) loadConstants() error {
	total := 0
	for _, globals := range [][]isa.Global{img.program.Globals, img.program.ThreadLocals} {
		for _, g := range globals {
			if total += g.Type.Size; total > img.setup.Memory || g.Type.Size > isa.MaxObjectSize {
				return &LinkError{g.Pos, i18n.M("engine.global-too-large", "name", g.Name, "cause", img.outOfMemory())}
			}
		}
	}
	if img.setup.Growth > 0 {
		img.setup.Memory = min(img.setup.Memory, total+img.setup.Growth)
	}
	img.constants = make([][]byte, len(img.program.Globals))
	for i, g := range img.program.Globals {
		if g.ReadOnly {
			img.constants[i] = initialValue(&g)
		}
	}
	return nil
}

func firstCall(program *isa.Program, external int) isa.Pos {
	for _, f := range program.Funcs {
		for pc, in := range f.Code {
			if in.Op == isa.Sys && in.Imm == int64(external) && !f.Library {
				return f.Info[pc].Pos
			}
		}
	}
	return isa.Pos{Line: 1, Column: 1}
}

// Needs is the needs of all the built-ins that the program calls.
func (m *Machine) Needs() Needs { return m.needs }

// Analysis gives what build makes of the program. It is built once for each name, and shared by clones and lenses.
func (m *Machine) Analysis(name string, build func(*isa.Program) any) any {
	known, ok := m.analyses.Load(name)
	if !ok {
		known, _ = m.analyses.LoadOrStore(name, build(m.program))
	}
	return known
}

// With boots a variant of the program, which has the same globals and calls the same built-ins. A nil
// abstraction leaves it theirs.
func (m *Machine) With(variant *isa.Program, abstraction Abstraction) *Machine {
	other := m.reboot(variant, m.setup)
	other.abstraction = cmp.Or(abstraction, other.abstraction)
	return other
}

// Without boots the program again with those shortcuts switched off. See [Setup].
func (m *Machine) Without(abstraction, delaySkip bool) *Machine {
	setup := m.setup
	setup.NoAbstraction, setup.NoDelaySkip = abstraction, delaySkip
	return m.reboot(m.program, setup)
}

func (m *Machine) reboot(variant *isa.Program, setup Setup) *Machine {
	library := Library{}
	for i, name := range m.program.Externals {
		library[name] = m.builtins[i]
	}
	other, _ := New(variant, setup, library) // it links as the program did
	return other
}

// Has reports whether the program calls a built-in with one of these traits.
func (m *Machine) Has(traits isa.Traits) bool { return m.traits&traits != 0 }
