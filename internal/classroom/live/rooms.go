// Package live is sessions that several people share: one run, who is there, and who may move it.
//
// A room is in memory while someone is in it. It is saved a moment after it changes, never on each step, and when
// the last person leaves. If that fails, it stays in memory until a save succeeds.
package live

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"sync"
	"time"

	"molinete/internal/session"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// Life is how long a session is kept after anyone last opened or changed it.
const Life = 90 * 24 * time.Hour

// Rooms is the live sessions of a server. It is safe for concurrent use.
type Rooms struct {
	store *store.Store
	host  *session.Host
	log   *slog.Logger

	mu     sync.Mutex
	open   map[string]*Room
	closed bool
}

// New makes the rooms of a database.
func New(db *store.Store, host *session.Host, log *slog.Logger) *Rooms {
	return &Rooms{store: db, host: host, log: log, open: map[string]*Room{}}
}

// Route is where a live session is shown.
func Route(id string) string { return "/live/" + id }

// Create stores a new live session, and gives its id. It belongs to the host's class, if they have one.
func (rs *Rooms) Create(ctx context.Context, host Person, doc saved.Document) (string, error) {
	stored := store.LiveSession{ID: store.NewID(), ClassID: host.Class, StudentID: host.Student}
	me := host.idIn(stored.ID)
	var rolesErr, docErr error
	stored.Roles, rolesErr = json.Marshal(roles{Host: me, Driver: me, TeacherHosts: host.Teacher})
	stored.Document, docErr = json.Marshal(doc)
	if err := errors.Join(rolesErr, docErr); err != nil {
		return "", err
	}
	if !host.Teacher && host.Class == "" {
		ctx = store.AsVisitor(ctx)
	}
	return stored.ID, rs.store.AddLiveSession(ctx, stored)
}

// Document gives a live session's run as it stands, and the class that it belongs to, if any.
func (rs *Rooms) Document(ctx context.Context, id string) (doc saved.Document, class string, err error) {
	stored, err := rs.store.LiveSession(ctx, id)
	if err != nil {
		return doc, "", err
	}
	rs.mu.Lock()
	room := rs.open[id]
	rs.mu.Unlock()
	if room != nil && room.ready() == nil {
		doc, err = room.Session.Document()
	} else {
		err = json.Unmarshal(stored.Document, &doc)
	}
	return doc, stored.ClassID, err
}

// Enter brings one of a person's tabs into a room. Leave when it closes.
func (rs *Rooms) Enter(id string, person Person) (*Member, error) {
	rs.mu.Lock()
	room := rs.open[id]
	if room == nil {
		room = &Room{rooms: rs, id: id, Session: rs.host.NewSession()}
		room.ready = sync.OnceValue(room.load)
		rs.open[id] = room
	}
	room.users++
	rs.mu.Unlock()
	if err := room.ready(); err != nil {
		room.release()
		return nil, err
	}
	room.Touch()
	return room.admit(person), nil
}

// Expire ends the sessions that have outlived their [Life].
func (rs *Rooms) Expire(ctx context.Context, now time.Time) error {
	defer rs.Prune(ctx)
	return rs.store.DeleteOldLiveSessions(ctx, now.Add(-Life), Route(""))
}

// Prune closes the rooms whose sessions have been deleted, as with their class or their host.
func (rs *Rooms) Prune(ctx context.Context) {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	for id, room := range rs.open {
		if _, err := rs.store.LiveSession(ctx, id); errors.Is(err, store.ErrNotFound) {
			room.finish()
		}
	}
}

func (r *Room) load() error {
	ctx := context.Background() // Others may be waiting for the same room, so it does not end with one request.
	stored, err := r.rooms.store.LiveSession(ctx, r.id)
	if err != nil {
		return err
	}
	var doc saved.Document
	r.class = stored.ClassID
	if err := errors.Join(json.Unmarshal(stored.Roles, &r.roles), json.Unmarshal(stored.Document, &doc)); err != nil {
		return err
	}
	return r.Session.Open(ctx, doc)
}

// release saves the room when its last user leaves.
func (r *Room) release() {
	r.rooms.mu.Lock()
	r.users--
	empty := r.users == 0
	r.rooms.mu.Unlock()
	if empty {
		_ = r.Session.Pause() // It fails only for a run that is broken, and so does not play.
		r.save()
	}
}
