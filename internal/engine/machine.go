// Package engine runs a Program on a simulated multi-core machine.
//
// There is one semantics: [Machine.Moves] lists the moves that are possible and [Machine.Apply] makes one. The page,
// the command line, the checker and every replay go through that pair. A thread is plain data. It runs privately
// until it comes to a request (a shared access, a fence, a built-in), and a move answers the request and lets it run
// to its next one.
//
// The built-ins (locks, threads, printing) are in package sys, whose Boot makes a machine. Package drive has the
// schedulers, and a [Lens] lets a search keep the state in pieces of its own. With many threads, a wait cache spares
// a step from looking at them all. Package observe describes a state to people, and taint serves the search.
package engine

import (
	"maps"
	"slices"
	"sync"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The limits of a running program.
const (
	MaxThreads   = 4000
	MaxMemory    = 256 << 20 // bytes in live objects and registers
	MaxCallDepth = 100_000
	// MaxServedMemory stands for MaxMemory on a server, which holds many programs at once.
	MaxServedMemory = 64 << 20
)

// Setup is all that a run needs besides its program.
type Setup struct {
	Config Config
	Args   []string // argv[1] and on
	// Input gives standard input from an offset on: at least one byte, or none at its end. Nil is an empty input.
	Input func(offset int) []byte
	// Memory is the bytes that the program may use: by default, MaxMemory.
	Memory int
	// Growth, if set, lowers that to so many bytes besides the globals. A search holds many copies of them.
	Growth int
	// Format, if not 0, is the version of the saved run that is being replayed. Where a later release has changed the
	// steps or values of a program, the machine then behaves as it did when that version was written. A check and a new
	// run leave it 0.
	Format int
	// NoAbstraction makes a search treat every random or clock value as deciding something: it tries each value of a
	// small range, and otherwise reports the value as only sampled. See package taint.
	NoAbstraction bool
	// NoDelaySkip runs every turn of a private loop, even of one that only counts or that has come back to an equal state.
	NoDelaySkip bool
	// Yield, if set, lets more urgent work go first. Long work on the machine calls it every millisecond or so.
	Yield func()
}

// InputText is an Input that is known in full.
func InputText(text string) func(int) []byte {
	data := []byte(text)
	return func(offset int) []byte { return data[min(offset, len(data)):] }
}

// Machine is a program in the middle of a run. It is not safe for concurrent use.
type Machine struct {
	// Listener receives the events of each move. With none, no events are made.
	Listener func(Event)
	// Output receives what the program writes to a stream: 1 is standard output and 2 standard error.
	Output func(stream int, text []byte)
	// Breakpoint, if set, pauses a thread that comes to the start of a line for which it is true.
	// A move that ends so is replayed by giving it that Line.
	Breakpoint func(isa.Pos) bool
	// Coverage, if set, is added to by every move.
	Coverage *Coverage
	// LastWoken is a hint for schedulers: the thread that a built-in last took off a queue.
	LastWoken int

	*image
	threads []*Thread
	count   int // threads in use; under a lens, threads may be longer
	memory  hw.Memory
	records map[Key][]uint64
	ending  *Ending

	// The rest is not state: no move's result depends on it, and a search does not keep it.
	clock       int64
	idle        int64 // the part of the clock that it jumped over
	steps       int64
	turns       int64 // of private loops, with calls and returns
	handled     int64 // bytes made, filled or copied
	allocated   int
	reclaims    int
	heapTop     uint64
	onCore      []int
	holdings    map[hw.Addr]holding
	labels      *label
	lens        *Lens
	abstracting bool // it is under a lens, and has an abstraction
	probe       Probe
	waits       *waitCache
	few         int // the most threads that need no waitCache
	result      Result
	call        Call
	scratch     []byte
}

// image is the part of a machine that never changes.
type image struct {
	program     *isa.Program
	setup       Setup
	config      Config
	builtins    []*Builtin // by Program.Externals
	constants   [][]byte   // the data of each read-only global
	usesLinks   bool
	keepsIDs    bool // thread numbers are never used twice
	abstraction Abstraction
	direct      bool // stores act on memory at once, and break no links
	staleReads  bool
	seating     bool // which threads are on cores is state

	needs       Needs
	traits      isa.Traits
	interrupts  *Interrupts
	afterThread func(*Call)
	refuses     Guard
	analyses    sync.Map
}

// New starts a program with the built-ins of a library. Its error is an [i18n.Message] or a [*LinkError].
func New(program *isa.Program, setup Setup, library Library) (*Machine, error) {
	img, err := link(program, setup, library)
	if err != nil {
		return nil, err
	}
	m := img.blank()
	m.boot()
	return m, nil
}

func (img *image) blank() *Machine {
	m := &Machine{image: img, records: map[Key][]uint64{}, holdings: map[hw.Addr]holding{}, heapTop: heapBase, few: ManyThreads}
	globals := m.memory.Arena(0, isa.ArenaGlobals)
	for i, g := range img.program.Globals {
		if !g.ReadOnly {
			origin := hw.Origin{Storage: hw.Static, Index: int32(i)}
			globals.Set(i, &hw.Block{Data: initialValue(&g), Origin: origin, Address: g.Address})
			m.allocated += g.Type.Size
		}
	}
	m.onCore = slices.Repeat([]int{NoThread}, img.config.Cores)
	return m
}

func initialValue(g *isa.Global) []byte {
	data := make([]byte, g.Type.Size)
	copy(data, g.Init)
	return data
}

func (m *Machine) boot() {
	main := m.newThread(0)
	args := append([]string{"./a.out"}, m.setup.Args...)
	argv := m.allocate(main, 8*(len(args)+1), hw.Origin{Storage: hw.System})
	for i, arg := range args {
		text := m.allocate(main, len(arg)+1, hw.Origin{Storage: hw.System})
		copy(main.objects.At(text.Index()).Data, arg)
		hw.Put(main.objects.At(argv.Index()).Data[8*i:][:8], uint64(text))
	}
	m.start(main, m.program.Entry, 0, uint64(len(args)), uint64(argv))
	m.rotate()
}

// Clone copies the machine, without its Listener, Output and Breakpoint.
func (m *Machine) Clone() *Machine {
	clone := new(Machine)
	m.CloneInto(clone)
	return clone
}

// CloneInto is Clone into a zero Machine, or over an earlier clone that is no longer needed, whose room it uses.
func (m *Machine) CloneInto(clone *Machine) {
	old := *clone
	*clone = *m
	clone.Listener, clone.Output, clone.Breakpoint = nil, nil, nil
	clone.Coverage, clone.probe = nil, nil
	clone.threads = hw.Resized(old.threads, len(m.threads))
	for i, t := range m.threads {
		if clone.threads[i] == nil {
			clone.threads[i] = new(Thread)
		}
		t.cloneInto(clone.threads[i])
	}
	clone.memory = m.memory.CloneInto(old.memory)
	clone.records, clone.holdings = refilled(old.records, m.records), refilled(old.holdings, m.holdings)
	unshareRecords(clone.records)
	clone.onCore = hw.Copied(old.onCore, m.onCore)
	clone.result, clone.call, clone.waits, clone.scratch = Result{}, Call{}, nil, nil
}

func refilled[K comparable, V any](room, items map[K]V) map[K]V {
	if room == nil {
		return maps.Clone(items)
	}
	clear(room)
	maps.Copy(room, items)
	return room
}

// Program is the program that the machine runs.
func (m *Machine) Program() *isa.Program { return m.program }

// Setup is what the machine was started with.
func (m *Machine) Setup() Setup { return m.setup }

// Config is the machine's settings, with their defaults filled in.
func (m *Machine) Config() Config { return m.config }

// MayAbstract is false under [Setup.NoAbstraction].
func (m *Machine) MayAbstract() bool { return !m.setup.NoAbstraction }

// Abstracts reports whether a search of this program takes some random or clock value for a fixed one. A loop of
// the search then need not bring an ordinary machine back to the very same bytes.
func (m *Machine) Abstracts() bool { return m.abstraction != nil && !m.setup.NoAbstraction }

// ReplaysFormat1 reports whether the machine must take the steps that runs saved in format 1 have recorded.
func (m *Machine) ReplaysFormat1() bool { return m.setup.Format == 1 }

// Yield is for long work on the machine to call often. See [Setup].
func (m *Machine) Yield() {
	if m.setup.Yield != nil {
		m.setup.Yield()
	}
}

// Size estimates the bytes that a Clone takes.
func (m *Machine) Size() int { return m.allocated + 512*len(m.threads) + 96*len(m.records) }

// MemoryLimit is the bytes that the program may use.
func (m *Machine) MemoryLimit() int { return m.setup.Memory }

// Clock is the virtual time since the start, in nanoseconds.
func (m *Machine) Clock() int64 { return m.clock }

// BusyTime is the part of the Clock in which some thread ran.
func (m *Machine) BusyTime() int64 { return m.clock - m.idle }

// Turns measures the work that steps do not: turns of private loops, calls, and memory handled in bulk.
func (m *Machine) Turns() int64 { return m.turns + m.handled/bytesPerTurn }

// EndKind says how a run ended.
type EndKind string

// The ways to end. A deadlock is not among them: such a run just has no move that helps.
const (
	Exited       EndKind = "exited"
	AssertFailed EndKind = "assert"
	Faulted      EndKind = "fault"
	OverLimit    EndKind = "limit" // the program needs more than this machine has, or something that it lacks
)

// Ending is the end of a run.
type Ending struct {
	Kind    EndKind
	Status  int // the exit status, for Exited
	Thread  int
	Pos     isa.Pos
	Message i18n.Message // a whole sentence, unless Exited
	// Signalled is set if a signal came from outside during the run.
	Signalled bool
}

// Ending is nil while the run goes on.
func (m *Machine) Ending() *Ending { return m.ending }

// halt ends the run at thread t's present instruction. The first cause stands.
func (m *Machine) halt(t *Thread, kind EndKind, cause i18n.Message) {
	if m.ending != nil {
		return
	}
	pos := t.Pos()
	message := i18n.M("engine.ended-"+string(kind), "thread", ThreadName(t.id), "line", pos.Line, "cause", cause)
	m.ending = &Ending{Kind: kind, Thread: t.id, Pos: pos, Message: message}
	m.emit(t, Event{Kind: EventHalt, Text: string(kind), Message: cause})
}
