package scene

// Kind names a scene, in a spec and in a View.
type Kind string

// The scenes.
const (
	KindGeneral      Kind = "general"
	KindGarden       Kind = "garden"
	KindPhilosophers Kind = "philosophers"
	KindBarber       Kind = "barber"
	KindBuffer       Kind = "buffer"
	KindReaders      Kind = "readers"
	KindIntervals    Kind = "intervals"
	KindOrder        Kind = "order"
)

// View is one picture. Every text in it is translated.
type View struct {
	Kind Kind `json:"kind"`
	// Summary says in words what the picture shows.
	Summary string   `json:"summary"`
	Chooser Chooser  `json:"chooser"`
	Callout *Callout `json:"callout,omitempty"`
	Cycle   *Cycle   `json:"cycle,omitempty"`
	// Picture is a *Garden, *Table, *Shop, *Bakery, *Library, *Chart, *Orders or *Hall.
	Picture any `json:"picture"`
}

// Chooser lists the scenes that fit the program.
type Chooser struct {
	Label   string   `json:"label"`
	Chosen  string   `json:"chosen"`
	Choices []Choice `json:"choices"`
}

// Choice is a spec for [New].
type Choice struct {
	Spec  string `json:"spec"`
	Label string `json:"label"`
}

// Callout says what has gone wrong.
type Callout struct {
	Kind   string `json:"kind"`
	Title  string `json:"title"`
	Text   string `json:"text"`
	Note   string `json:"note,omitempty"`
	Thread int    `json:"thread,omitempty"` // that it points at
}

// Cycle is threads of which each waits for the next, and the last for the first.
type Cycle struct {
	Threads []int  `json:"threads"`
	Title   string `json:"title"`
	Note    string `json:"note"`
}

// State is how a thread stands.
type State string

// The states.
const (
	Unborn   State = "unborn"
	Ready    State = "ready"
	Resting  State = "resting"
	Trying   State = "trying"
	Inside   State = "inside"
	Spinning State = "spinning"
	Blocked  State = "blocked"
	Asleep   State = "asleep"
	Done     State = "done"
	Stopped  State = "stopped"
)

// Figure is a thread as every scene shows it.
type Figure struct {
	ID     int    `json:"id"`
	Name   string `json:"name"`
	State  State  `json:"state"`
	Status string `json:"status"`
	Stuck  bool   `json:"stuck,omitempty"` // it is part of a deadlock
	Moved  bool   `json:"moved,omitempty"` // it made the last move
}

// Line is a line of a label.
type Line struct {
	Text string `json:"text"`
	Tone string `json:"tone,omitempty"` // "muted", "good" or "bad"
}

// Board is a figure with its caption.
type Board struct {
	Label string `json:"label"`
	Value string `json:"value"`
	Bad   bool   `json:"bad,omitempty"`
}

// Crowd is the first few of Count threads.
type Crowd struct {
	Threads []int `json:"threads"`
	Count   int   `json:"count"`
}

func crowdOf(threads []int) Crowd {
	const most = 6
	return Crowd{Threads: append([]int{}, threads[:min(len(threads), most)]...), Count: len(threads)}
}

// Cell is one shared scalar, lock, semaphore or condition.
type Cell struct {
	Name    string `json:"name"`
	Label   string `json:"label,omitempty"` // its index, in an array
	Kind    string `json:"kind"`            // "variable", "lock", "semaphore" or "condition"
	Value   string `json:"value"`           // in memory
	Holders Crowd  `json:"holders"`
	Waiters Crowd  `json:"waiters"`
	Copies  []Copy `json:"copies,omitempty"`
}

// Copy is a value of a variable that only one thread has.
type Copy struct {
	Thread int    `json:"thread"`
	Kind   string `json:"kind"` // "buffered" or "stale"
	Value  string `json:"value"`
	Text   string `json:"text"`
}
