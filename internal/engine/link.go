package engine

import (
	"cmp"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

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
