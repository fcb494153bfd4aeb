// Package socket is the WebSocket of a workbench tab: commands come in, and frames and replies go out.
//
// A tab's commands are carried out one at a time, in order. A step writes its own frame and reply, which saves waking
// another goroutine. Everything else that the tab is sent goes through its [session.Watcher]'s queue.
package socket

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net/http"
	"runtime/debug"
	"sync"
	"time"

	"github.com/gorilla/websocket"

	"molinete/internal/api/apierr"
	"molinete/internal/api/meter"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/classroom/live"
	"molinete/internal/i18n"
	"molinete/internal/limits/quota"
	"molinete/internal/session"
	"molinete/internal/store"
)

const (
	pingInterval = 25 * time.Second
	// silenceTimeout ends a connection from which not even the answer to a ping has come.
	silenceTimeout  = 3 * pingInterval
	usualFrameBytes = 64 << 10
)

// Server serves the sockets. Set every exported field.
type Server struct {
	Store    *store.Store
	School   *classroom.School
	Rooms    *live.Rooms
	Sessions *session.Host
	Meter    *meter.Meter
	Log      *slog.Logger
	// Closing ends every socket when it is cancelled, which [http.Server.Shutdown] does not.
	Closing context.Context

	// open is read-locked by each socket for as long as it lasts.
	open sync.RWMutex
}

// Wait returns when every socket has ended and saved its work. Cancel Closing first.
func (s *Server) Wait() {
	s.open.Lock()
	defer s.open.Unlock()
}

// A client is one WebSocket with the session that it shows.
type client struct {
	server  *Server
	conn    *websocket.Conn
	wire    batchingConn // under conn
	buffer  bytes.Buffer // holds the command being carried out, and is reused unless that was long
	lang    i18n.Lang
	user    quota.User
	session *session.Session
	watcher *session.Watcher
	role
}

// Serve upgrades a request to a WebSocket, and returns when that has closed.
func (s *Server) Serve(w http.ResponseWriter, r *http.Request) error {
	s.open.RLock()
	defer s.open.RUnlock()
	if s.Closing.Err() != nil {
		return apierr.New(apierr.Unavailable, "classroom.closing")
	}
	c := &client{server: s, lang: visit.Of(r).Lang, user: visit.Of(r).User}
	if err := s.Meter.OpenSocket(c.user); err != nil {
		return c.turnAway(w, r, err)
	}
	defer s.Meter.CloseSocket(c.user)
	defer c.leaveRole()
	if err := c.takeRole(r); err != nil {
		return err
	}
	if err := c.upgrade(w, r); err != nil {
		return err
	}
	c.watcher = c.session.Watch(c.lang, c.send)
	defer c.watcher.Close()
	if r.URL.Query().Has("changes") {
		c.watcher.SendChanges()
	}
	c.serve(s.Closing)
	return nil
}

func (c *client) upgrade(w http.ResponseWriter, r *http.Request) (refusal error) {
	// The upgrader's own check refuses an Origin other than the host that was asked for.
	upgrader := websocket.Upgrader{Error: func(_ http.ResponseWriter, _ *http.Request, status int, _ error) {
		if refusal = apierr.ErrNotASocket; status == http.StatusForbidden {
			refusal = apierr.ErrCrossSite
		}
	}}
	var err error
	if c.conn, err = upgrader.Upgrade(batchingResponse{w, &c.wire}, r, nil); err != nil {
		return cmp.Or(refusal, apierr.ErrClientLeft)
	}
	return nil
}

// turnAway says why over the socket itself, since a page cannot read the answer to a handshake that failed.
func (c *client) turnAway(w http.ResponseWriter, r *http.Request, cause error) error {
	if err := c.upgrade(w, r); err != nil {
		return err
	}
	defer c.conn.Close()
	deadline := time.Now().Add(time.Second)
	goodbye := websocket.FormatCloseMessage(websocket.CloseTryAgainLater, "")
	err := errors.Join(c.write(c.failed(0, cause)), c.conn.WriteControl(websocket.CloseMessage, goodbye, deadline), c.conn.SetReadDeadline(deadline))
	for err == nil { // Closing with a command unread would reset the connection, and lose the reply.
		_, _, err = c.conn.NextReader()
	}
	return nil
}

// serve returns when the other side has gone, or the context ends.
func (c *client) serve(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c.keepAlive(ctx)
	for _, feed := range append(c.feeds, func(ctx context.Context) { _ = c.watcher.Serve(ctx) }) {
		go func() {
			defer cancel()
			defer c.survivePanic()
			feed(ctx)
		}()
	}
	c.readCommands(ctx)
}

// survivePanic must be deferred.
func (c *client) survivePanic() {
	if cause := recover(); cause != nil {
		c.server.Log.Error("a socket panicked", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
	}
}

// keepAlive pings until the context ends, and then closes the connection, which frees its reader and writer.
func (c *client) keepAlive(ctx context.Context) {
	var ping *time.Timer
	ping = time.AfterFunc(math.MaxInt64, func() {
		if _ = c.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(meter.WriteTimeout)); ctx.Err() == nil {
			ping.Reset(pingInterval)
		}
	})
	ping.Reset(pingInterval) // only now, since its function uses the variable
	context.AfterFunc(ctx, func() {
		ping.Stop()
		goodbye := websocket.FormatCloseMessage(websocket.CloseGoingAway, "")
		_ = c.conn.WriteControl(websocket.CloseMessage, goodbye, time.Now().Add(time.Second))
		_ = c.conn.Close()
	})
}

func (c *client) send(batch []any) error {
	return c.wire.gather(func() error {
		for _, message := range batch {
			if err := c.write(message); err != nil {
				return err
			}
		}
		return nil
	})
}

// frameBuffers are reused, since the frames of a lab come to megabytes a second.
var frameBuffers = sync.Pool{New: func() any { return new([]byte) }}

func (c *client) write(message any) (err error) {
	var encoded []byte
	if frame, isFrame := message.(*session.Frame); isFrame {
		buffer, _ := frameBuffers.Get().(*[]byte)
		defer frameBuffers.Put(buffer)
		if encoded, err = frame.AppendJSON(*buffer); cap(encoded) <= usualFrameBytes {
			*buffer = encoded[:0]
		}
	} else {
		encoded, err = json.Marshal(message)
	}
	if err != nil {
		return err
	}
	return errors.Join(c.conn.SetWriteDeadline(time.Now().Add(meter.WriteTimeout)), c.conn.WriteMessage(websocket.TextMessage, encoded))
}
