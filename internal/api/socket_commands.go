package api

// The reading half of a WebSocket: commands are carried out in order, one at a time.

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/turns"
)

const (
	// A command that is too large is read to its end and refused. Past closingBytes the socket is closed instead.
	closingBytes = 16 * maxBodyBytes
	// floodRest follows each command that is refused for its rate, so that refusing a flood is cheap too.
	floodRest = 5 * time.Millisecond
)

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

func (c *client) readCommands(ctx context.Context) {
	stayAwake := func(string) error { return c.conn.SetReadDeadline(time.Now().Add(silenceTimeout)) }
	c.conn.SetReadLimit(closingBytes)
	c.conn.SetPongHandler(stayAwake)
	for stayAwake("") == nil {
		_, message, err := c.conn.NextReader()
		if err != nil {
			return
		}
		turns.NoteShortWork()
		answer, connected := c.takeCommand(ctx, message)
		if !connected || (answer.ID != 0 || answer.Error != nil) && c.watcher.Post(ctx, answer) != nil {
			return
		}
	}
}

func (c *client) takeCommand(ctx context.Context, from io.Reader) (answer reply, connected bool) {
	in := &intake{server: c.server, user: c.user, from: from}
	defer in.Close()
	message, err := io.ReadAll(in)
	switch {
	case err == nil:
		return c.answer(ctx, message), true
	case explain(err).Code == CodeInternal:
		return reply{}, false
	default:
		return c.failed(0, err), true
	}
}

func (c *client) answer(ctx context.Context, message []byte) reply {
	var header struct {
		Type string
		ID   int
	}
	err := decodeCommand(message, &header)
	if flood := c.server.refusal("rate", c.server.limits.commands.Spend(c.user, 1)); flood != nil {
		time.Sleep(floodRest)
		err = flood
	}
	if err != nil {
		return c.failed(header.ID, err)
	}
	result, err := c.carryOut(ctx, header.Type, message)
	if err == nil {
		return reply{Type: "reply", ID: header.ID, Result: result}
	}
	if err = refused(err); explain(err).Code == CodeInternal && ctx.Err() == nil {
		c.server.log.Error("command failed", "command", header.Type, "error", err)
	}
	return c.failed(header.ID, err)
}

func (c *client) failed(id int, err error) reply {
	cause := explain(err)
	c.server.metrics.failures.WithLabelValues(string(cause.Code)).Inc()
	return reply{Type: "reply", ID: id, Error: &failure{cause.Code, c.lang.Text(cause.Message)}}
}

func (c *client) carryOut(ctx context.Context, name string, message []byte) (result any, err error) {
	command, known := commands[name]
	if !known {
		return nil, i18n.M("run.no-such-command", "name", name)
	}
	defer func(began time.Time) {
		c.server.metrics.commands.WithLabelValues(name).Observe(time.Since(began).Seconds())
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}(time.Now())
	return c.inPlace(ctx, name, command, message)
}

func decodeCommand(message []byte, into any) error {
	if err := json.Unmarshal(message, into); err != nil {
		return &Error{CodeBadRequest, i18n.M("http.bad-json", "cause", err.Error())}
	}
	return nil
}
