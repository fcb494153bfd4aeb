package socket

// The reading half of a WebSocket: commands are carried out in order, one at a time.

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/meter"
	"molinete/internal/i18n"
)

const (
	// A command that is too large is read to its end and refused. Past closingBytes the socket is closed instead.
	closingBytes = 16 * meter.MaxBodyBytes
	// floodRest follows each command that is refused for its rate, so that refusing a flood is cheap too.
	floodRest = 5 * time.Millisecond
)

// header is what every command has.
type header struct {
	Type string
	ID   int
}

// reply answers a command. It is sent if the command has an id, or fails.
type reply struct {
	Type   string       `json:"type"` // always "reply"
	ID     int          `json:"id"`
	Result any          `json:"result,omitempty"`
	Error  *apierr.Body `json:"error,omitempty"`
}

func (c *client) readCommands(ctx context.Context) {
	stayAwake := func(string) error { return c.conn.SetReadDeadline(time.Now().Add(silenceTimeout)) }
	c.conn.SetReadLimit(closingBytes)
	c.conn.SetPongHandler(stayAwake)
	connected := make(chan bool, 1)
	read := func() {
		stays := false
		defer func() { connected <- stays }()
		defer c.survivePanic()
		if _, message, err := c.conn.NextReader(); err == nil {
			c.server.Sessions.Turns.NoteShortWork()
			stays = c.takeCommand(ctx, message) == nil
		}
	}
	// Nothing in this loop may allocate: pool.go says why.
	for stayAwake("") == nil && c.wire.awaitInput() {
		if workers.start(read); !<-connected {
			return
		}
	}
}

// takeCommand fails only if the connection has.
func (c *client) takeCommand(ctx context.Context, from io.Reader) error {
	in := c.server.Meter.Intake(c.user, from)
	defer in.Close()
	c.buffer.Reset()
	_, err := c.buffer.ReadFrom(in)
	message := c.buffer.Bytes()
	if c.buffer.Cap() > 4*bytes.MinRead {
		c.buffer = bytes.Buffer{}
	}
	if err != nil && apierr.Explain(err).Code == apierr.Internal {
		return err
	} else if err != nil {
		_ = in.Close()
		return c.watcher.Post(ctx, c.failed(0, err))
	}
	var head header
	err = decodeCommand(message, &head)
	command := func() any {
		defer in.Close() // The reply may have to wait for a slow reader.
		if answer := c.answer(ctx, head, message, err); answer.ID != 0 || answer.Error != nil {
			return answer
		}
		return nil
	}
	if commands[head.Type].quick {
		return c.watcher.Answer(ctx, command)
	}
	if answer := command(); answer != nil {
		return c.watcher.Post(ctx, answer)
	}
	return nil
}

// answer carries out a command, unless there is already an error with it.
func (c *client) answer(ctx context.Context, head header, message []byte, err error) reply {
	if flood := c.server.Meter.Command(c.user); flood != nil {
		time.Sleep(floodRest)
		err = flood
	}
	if err != nil {
		return c.failed(head.ID, err)
	}
	result, err := c.carryOut(ctx, head.Type, message)
	if err == nil {
		return reply{Type: "reply", ID: head.ID, Result: result}
	}
	if err = apierr.Refused(err); apierr.Explain(err).Code == apierr.Internal && ctx.Err() == nil {
		c.server.Log.Error("command failed", "command", head.Type, "error", err)
	}
	return c.failed(head.ID, err)
}

func (c *client) failed(id int, err error) reply {
	cause := apierr.Explain(err)
	c.server.Meter.Failures.WithLabelValues(string(cause.Code)).Inc()
	return reply{Type: "reply", ID: id, Error: cause.In(c.lang)}
}

func (c *client) carryOut(ctx context.Context, name string, message []byte) (result any, err error) {
	command, known := commands[name]
	if !known {
		return nil, i18n.M("run.no-such-command", "name", name)
	}
	defer func(began time.Time) {
		c.server.Meter.CommandTimes.WithLabelValues(name).Observe(time.Since(began).Seconds())
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}(time.Now())
	return c.inRole(ctx, name, command, message)
}

func decodeCommand(message []byte, into any) error { return apierr.DecodeJSON(message, into) }
