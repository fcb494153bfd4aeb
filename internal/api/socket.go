package api

// The WebSocket. One goroutine reads commands and carries them out in order; another writes the watcher's batches.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"time"

	"github.com/gorilla/websocket"

	"molinete/internal/i18n"
	"molinete/internal/session"
)

const (
	maxMessageBytes = maxBodyBytes
	writeTimeout    = 20 * time.Second
	pingInterval    = 25 * time.Second
	// silenceTimeout ends a connection from which not even the answer to a ping has come.
	silenceTimeout = 3 * pingInterval
)

// A client is one WebSocket with the session that it shows.
type client struct {
	server  *Server
	conn    *websocket.Conn
	lang    i18n.Lang
	session *session.Session
	watcher *session.Watcher
	place
}

// reply answers a command. It is sent if the command has an id, or fails.
type reply struct {
	Type   string   `json:"type"` // always "reply"
	ID     int      `json:"id"`
	Result any      `json:"result,omitempty"`
	Error  *failure `json:"error,omitempty"`
}

type failure struct {
	Code    Code   `json:"code"`
	Message string `json:"message"`
}

func (s *Server) socket(w http.ResponseWriter, r *http.Request) error {
	if !s.countSocket() {
		return &Error{CodeUnavailable, i18n.M("classroom.closing")}
	}
	defer s.sockets.Done()
	c := &client{server: s, lang: langOf(r)}
	defer c.leavePlace()
	if err := c.takePlace(r); err != nil {
		return err
	}
	var refusal error
	// The upgrader's own check refuses an Origin other than the host that was asked for.
	upgrader := websocket.Upgrader{Error: func(_ http.ResponseWriter, _ *http.Request, status int, _ error) {
		if refusal = (&Error{CodeBadRequest, i18n.M("run.not-a-socket")}); status == http.StatusForbidden {
			refusal = &Error{CodeForbidden, i18n.M("http.cross-site")}
		}
	}}
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return refusal
	}
	c.conn, c.watcher = conn, c.session.Watch(c.lang)
	defer c.watcher.Close()
	c.serve(s.closing)
	return nil
}

func (s *Server) countSocket() bool {
	s.admitting.Lock()
	defer s.admitting.Unlock()
	if s.closing.Err() != nil {
		return false
	}
	s.sockets.Add(1)
	return true
}

// serve returns when the other side has gone, or the context ends.
func (c *client) serve(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go c.keepAlive(ctx)
	go func() {
		defer cancel()
		c.writeBatches(ctx)
	}()
	for _, feed := range c.feeds {
		go func() {
			defer cancel()
			feed(ctx)
		}()
	}
	c.readCommands(ctx)
}

// keepAlive pings until the context ends, and then closes the connection, which frees its reader and writer.
func (c *client) keepAlive(ctx context.Context) {
	ticker := time.NewTicker(pingInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			_ = c.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(writeTimeout))
		case <-ctx.Done():
			goodbye := websocket.FormatCloseMessage(websocket.CloseGoingAway, "")
			_ = c.conn.WriteControl(websocket.CloseMessage, goodbye, time.Now().Add(time.Second))
			_ = c.conn.Close()
			return
		}
	}
}

func (c *client) writeBatches(ctx context.Context) {
	for {
		batch, err := c.watcher.Next(ctx)
		if err != nil {
			return
		}
		for _, message := range batch {
			if errors.Join(c.conn.SetWriteDeadline(time.Now().Add(writeTimeout)), c.conn.WriteJSON(message)) != nil {
				return
			}
		}
	}
}

func (c *client) readCommands(ctx context.Context) {
	stayAwake := func(string) error { return c.conn.SetReadDeadline(time.Now().Add(silenceTimeout)) }
	c.conn.SetReadLimit(maxMessageBytes)
	c.conn.SetPongHandler(stayAwake)
	for stayAwake("") == nil {
		_, message, err := c.conn.ReadMessage()
		if err != nil {
			return
		}
		if answer := c.answer(ctx, message); (answer.ID != 0 || answer.Error != nil) && c.watcher.Post(ctx, answer) != nil {
			return
		}
	}
}

func (c *client) answer(ctx context.Context, message []byte) reply {
	var header struct {
		Type string
		ID   int
	}
	var result any
	err := decodeCommand(message, &header)
	if err == nil {
		result, err = c.carryOut(ctx, header.Type, message)
	}
	if err == nil {
		return reply{Type: "reply", ID: header.ID, Result: result}
	}
	failed := explain(refused(err))
	if failed.Code == CodeInternal && ctx.Err() == nil {
		c.server.log.Error("command failed", "command", header.Type, "error", err)
	}
	return reply{Type: "reply", ID: header.ID, Error: &failure{failed.Code, c.lang.Text(failed.Message)}}
}

func (c *client) carryOut(ctx context.Context, name string, message []byte) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	command, known := commands[name]
	if !known {
		return nil, i18n.M("run.no-such-command", "name", name)
	}
	return c.inPlace(ctx, name, command, message)
}

func decodeCommand(message []byte, into any) error {
	if err := json.Unmarshal(message, into); err != nil {
		return &Error{CodeBadRequest, i18n.M("http.bad-json", "cause", err.Error())}
	}
	return nil
}
