package live

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/store"
)

const saveInterval = time.Second

// Touch has the room saved soon.
func (r *Room) Touch() {
	if wasDirty := r.dirty.Swap(true); !wasDirty {
		time.AfterFunc(saveInterval, r.save)
	}
}

// save writes the room if it has changed. A room is forgotten only when it is empty and has nothing left to write, so
// whoever comes next finds either the room or its last state.
func (r *Room) save() {
	r.saving.Lock()
	defer r.saving.Unlock()
	if dirty := r.dirty.Swap(false); dirty {
		if r.Session.Playing() {
			r.Touch()
		}
		r.report(r.write())
	}
	r.rooms.mu.Lock()
	defer r.rooms.mu.Unlock()
	if r.users == 0 && !r.dirty.Load() && r.rooms.open[r.id] == r {
		delete(r.rooms.open, r.id)
		r.Session.Close()
	}
}

func (r *Room) write() error {
	doc, docErr := r.Session.Document()
	document, encodingErr := json.Marshal(doc)
	ctx := context.Background()
	r.mu.Lock()
	roles, rolesErr := json.Marshal(r.roles)
	if r.class == "" && !r.roles.TeacherHosts {
		ctx = store.AsVisitor(ctx)
	}
	r.mu.Unlock()
	if err := errors.Join(docErr, encodingErr, rolesErr); err != nil {
		return err
	}
	return r.rooms.store.SaveLiveSession(ctx, r.id, roles, document)
}

// report tells the members when saves start to fail and when they succeed again, and has a failed one made again.
func (r *Room) report(err error) {
	failed := err != nil && !errors.Is(err, store.ErrNotFound)
	if failed && !r.failing {
		r.rooms.log.Error("saving a live session failed", "error", err)
	}
	warned := r.warned.Swap(failed)
	switch {
	case errors.Is(err, store.ErrNoRoomForVisitors):
		// It is not kept for a retry, or visitors could fill the memory instead.
		if !warned {
			r.Session.Announce(i18n.M("live.no-room"))
		}
	case failed:
		if !warned {
			r.Session.Announce(i18n.M("live.unsaved"))
		}
		if !r.rooms.isClosed() {
			r.Touch()
		}
	case r.failing && err == nil:
		r.Session.Announce(i18n.M("live.saved-again"))
	}
	r.failing = failed
}

// Close makes a last try at the rooms that are not saved. Everyone must have left.
func (rs *Rooms) Close() {
	rs.mu.Lock()
	rs.closed = true
	rooms := slices.Collect(maps.Values(rs.open))
	rs.mu.Unlock()
	var saves sync.WaitGroup
	for _, room := range rooms {
		saves.Go(room.save) // together, so that a locked database is waited for once
	}
	saves.Wait()
}

func (rs *Rooms) isClosed() bool {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	return rs.closed
}
