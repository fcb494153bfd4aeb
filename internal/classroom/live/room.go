package live

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"molinete/internal/classroom/plain"
	"molinete/internal/classroom/presence"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/session"
	"molinete/internal/session/history"
)

// ErrNotAllowed is joined to the message that says why a member may not do something.
var ErrNotAllowed = errors.New("not this member's to do")

func notAllowed(id string) error { return errors.Join(ErrNotAllowed, i18n.M(id)) }

// Person is someone who comes to a room.
type Person struct {
	// Secret is the same each time that they come, and nobody else knows it.
	Secret string
	// Name is shown only in the rooms of their own Class, or for a Teacher, in those that they host. Elsewhere they
	// are a guest until they give one.
	Name, Class, Student string
	Teacher              bool
}

// idIn is how the others in a room know a person.
func (p Person) idIn(room string) string {
	sum := sha256.Sum256([]byte(room + p.Secret))
	return hex.EncodeToString(sum[:12])
}

// roles is who may do what, by members' ids. It is stored as JSON.
type roles struct {
	Host    string            `json:"host"`
	Driver  string            `json:"driver"`
	Threads map[string]int    `json:"threads,omitempty"`
	Names   map[string]string `json:"names,omitempty"` // those that people have typed
	// TeacherHosts gives a room of no class the part of the database that is kept for classes.
	TeacherHosts bool `json:"teacher_hosts,omitempty"`
}

// Room is one live session.
type Room struct {
	Session *session.Session

	rooms     *Rooms
	id, class string
	ready     func() error
	users     int // guarded by the rooms' lock
	dirty     atomic.Bool
	saving    sync.Mutex
	failing   bool        // the last save did; guarded by saving
	warned    atomic.Bool // every member has been told so
	changes   presence.Signals

	mu      sync.Mutex
	roles   roles
	members []*Member // one for each tab, in order of coming
	guests  map[string]int
	ended   bool
}

// Member is one tab in a room.
type Member struct {
	*Room
	me, name string
}

func (r *Room) admit(person Person) *Member {
	m := &Member{Room: r, me: person.idIn(r.id)}
	r.warned.Store(false)
	r.change(func() {
		r.roles.TeacherHosts = r.roles.TeacherHosts || person.Teacher && m.me == r.roles.Host // Older rows do not say.
		if person.Class == r.class && r.class != "" || person.Teacher && m.me == r.roles.Host {
			m.name = person.Name
		}
		if r.guests == nil {
			r.guests = map[string]int{}
		}
		r.guests[m.me] = cmp.Or(r.guests[m.me], len(r.guests)+1)
		r.members = append(r.members, m)
	})
	return m
}

// Leave takes the tab out of the room.
func (m *Member) Leave() {
	m.change(func() { m.members = slices.DeleteFunc(m.members, func(other *Member) bool { return other == m }) })
	m.release()
}

func (r *Room) change(do func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	do()
	r.changes.Tell("")
}

func (r *Room) finish() { r.change(func() { r.ended = true }) }

// Listen gives a channel that has a value whenever the [Roster] may have changed.
func (r *Room) Listen() (changed <-chan struct{}, stop func()) { return r.changes.Listen("") }

// Roster is who is in a room, as one member is told.
type Roster struct {
	Type   string  `json:"type"` // always "live"
	You    string  `json:"you"`
	People []Entry `json:"people"`
	Ended  bool    `json:"ended,omitempty"`
}

// Entry is one person in a room.
type Entry struct {
	ID     string `json:"id"`
	Name   string `json:"name,omitempty"`
	Guest  int    `json:"guest"` // their number, for want of a name
	Host   bool   `json:"host,omitempty"`
	Drives bool   `json:"drives,omitempty"`
	Thread *int   `json:"thread,omitempty"`
}

// Roster lists each person once, however many tabs they have.
func (m *Member) Roster() Roster {
	m.mu.Lock()
	defer m.mu.Unlock()
	roster, listed := Roster{Type: "live", You: m.me, Ended: m.ended}, map[string]bool{}
	for _, other := range m.members {
		if id := other.me; !listed[id] {
			entry := Entry{ID: id, Name: cmp.Or(m.roles.Names[id], other.name), Guest: m.guests[id], Host: id == m.roles.Host, Drives: id == m.roles.Driver}
			if thread, has := m.roles.Threads[id]; has {
				entry.Thread = &thread
			}
			listed[id], roster.People = true, append(roster.People, entry)
		}
	}
	return roster
}

// Powers says whether the member drives the run, and which thread is theirs to step, or [engine.NoThread].
func (m *Member) Powers() (drives bool, thread int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	thread, has := m.roles.Threads[m.me]
	if !has || m.ended {
		thread = engine.NoThread
	}
	return m.me == m.roles.Driver && !m.ended, thread
}

// Rename sets the name that the others see.
func (m *Member) Rename(name string) error {
	name, err := plain.Name(name)
	if err != nil {
		return err
	}
	m.change(func() { m.roles.Names = with(m.roles.Names, m.me, name) })
	m.Touch()
	return nil
}

func with[V any](entries map[string]V, key string, value V) map[string]V {
	if entries == nil {
		entries = map[string]V{}
	}
	entries[key] = value
	return entries
}

// asHost changes the roles, for a member who is there.
func (m *Member) asHost(member string, do func()) (err error) {
	m.change(func() {
		switch {
		case m.me != m.roles.Host:
			err = notAllowed("live.only-host")
		case !slices.ContainsFunc(m.members, func(other *Member) bool { return other.me == member }):
			err = i18n.M("live.has-left")
		default:
			do()
			m.Touch()
		}
	})
	return err
}

// HandOver lets one member drive, and takes back any threads. The host may always hand over to themselves.
func (m *Member) HandOver(member string) error {
	return m.asHost(member, func() { m.roles.Driver, m.roles.Threads = member, nil })
}

// GiveThread makes a thread one member's to step. [engine.NoThread] takes theirs away.
func (m *Member) GiveThread(member string, thread int) error {
	return m.asHost(member, func() {
		maps.DeleteFunc(m.roles.Threads, func(id string, held int) bool { return id == member || held == thread })
		if m.roles.Driver = m.me; thread >= 0 {
			m.roles.Threads = with(m.roles.Threads, member, thread)
		}
	})
}

// DealThreads gives each person one of the threads besides main, in order of coming. The host is last.
func (m *Member) DealThreads() error {
	threads := 0
	if err := m.Session.Inspect(func(run *history.Run) { threads = run.Now().Machine.Threads() }); err != nil {
		return err
	}
	return m.asHost(m.me, func() {
		m.roles.Driver, m.roles.Threads = m.me, map[string]int{}
		others := slices.DeleteFunc(slices.Clone(m.members), func(other *Member) bool { return other.me == m.me })
		for _, member := range append(others, m) {
			if _, has := m.roles.Threads[member.me]; !has && len(m.roles.Threads)+1 < threads {
				m.roles.Threads[member.me] = len(m.roles.Threads) + 1
			}
		}
	})
}

// End deletes the live session, and gives the class that it belonged to, if any.
func (m *Member) End(ctx context.Context) (class string, err error) {
	if err := m.asHost(m.me, func() {}); err != nil {
		return "", err
	}
	if err := m.rooms.store.DeleteLiveSession(ctx, m.id, Route(m.id)); err != nil {
		return "", err
	}
	m.finish()
	return m.class, m.Session.Pause()
}
