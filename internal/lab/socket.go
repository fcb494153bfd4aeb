package lab

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"time"

	"github.com/gorilla/websocket"
)

// readTimeout is how long a socket waits for any one message.
const readTimeout = 2 * time.Minute

// Socket is one tab's WebSocket. It is for one goroutine at a time.
type Socket struct {
	// Frame is the last frame that was read, undecoded. It is good until the next read.
	Frame []byte

	conn            *websocket.Conn
	message, frames bytes.Buffer
	release         func() bool
	deadline        time.Time
}

// Command is a message to the server.
type Command map[string]any

// CommandError is a command that the server turned down.
type CommandError struct{ Code, Message string }

func (e *CommandError) Error() string { return e.Code + ": " + e.Message }

// Connect opens a socket, which lasts until it is closed or the context ends.
func (b *Browser) Connect(ctx context.Context, query string) (*Socket, error) {
	const bufferBytes = 32 << 10
	dialer := websocket.Dialer{Jar: b.client.Jar, ReadBufferSize: bufferBytes, HandshakeTimeout: readTimeout}
	conn, response, err := dialer.DialContext(ctx, b.socketAddress(query), http.Header{"Accept-Language": {b.Lang}})
	if err != nil {
		return nil, err
	}
	_ = response.Body.Close()
	return &Socket{conn: conn, release: context.AfterFunc(ctx, func() { _ = conn.Close() })}, nil
}

// Close drops the connection.
func (s *Socket) Close() {
	s.release()
	_ = s.conn.Close()
}

// Ask sends a command and reads up to its reply.
func (s *Socket) Ask(command Command) error { return s.AskEncoded(command.Encode()) }

// Encode gives the message for a command, which must hold only what JSON can.
func (c Command) Encode() []byte {
	c["id"] = 1
	message, err := json.Marshal(c)
	if err != nil {
		panic(err)
	}
	return message
}

// AskEncoded is Ask for a command that is sent so often that it has been encoded beforehand.
func (s *Socket) AskEncoded(message []byte) error {
	if err := s.conn.WriteMessage(websocket.TextMessage, message); err != nil {
		return err
	}
	for {
		if err := s.read(); err != nil {
			return err
		}
		if !bytes.HasPrefix(s.message.Bytes(), []byte(`{"type":"reply"`)) {
			continue
		}
		if !bytes.Contains(s.message.Bytes(), []byte(`"error"`)) {
			return nil
		}
		var reply struct{ Error *CommandError }
		if err := json.Unmarshal(s.message.Bytes(), &reply); err != nil || reply.Error == nil {
			return err
		}
		return reply.Error
	}
}

// NextFrame reads up to a frame.
func (s *Socket) NextFrame() error {
	for s.Frame = nil; s.Frame == nil; {
		if err := s.read(); err != nil {
			return err
		}
	}
	return nil
}

// read decodes nothing, since a load generator must leave the cores to the server.
func (s *Socket) read() error {
	if time.Until(s.deadline) < readTimeout { // Moving it for every message would be costly.
		s.deadline = time.Now().Add(readTimeout + time.Minute)
		_ = s.conn.SetReadDeadline(s.deadline)
	}
	_, reader, err := s.conn.NextReader()
	if err != nil {
		return err
	}
	s.message.Reset()
	if _, err = s.message.ReadFrom(reader); bytes.HasPrefix(s.message.Bytes(), []byte(`{"type":"frame"`)) {
		s.message, s.frames = s.frames, s.message
		s.Frame = s.frames.Bytes()
		s.message.Reset()
	}
	return err
}
