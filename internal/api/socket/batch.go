package socket

// A step is answered by a frame and a reply. Sent as one write, they cost each side one system call and one waking.

import (
	"bufio"
	"errors"
	"net"
	"net/http"
	"sync"
)

// corkBytes is the most that a cork holds back.
const corkBytes = 32 << 10

var corkBuffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, corkBytes) }}

// corkedConn is a connection whose writes can be gathered.
type corkedConn struct {
	net.Conn
	input *bufio.Reader // which the WebSocket reads from, as long as it is given no buffer size of its own
	mu    sync.Mutex
	held  *bufio.Writer // nil unless it is corked
}

func (c *corkedConn) Write(data []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.held != nil {
		return c.held.Write(data)
	}
	return c.Conn.Write(data)
}

// awaitInput waits until there is something to read, and reports false if there never will be.
func (c *corkedConn) awaitInput() bool {
	_, err := c.input.Peek(1)
	return err == nil
}

// gather sends together all that is written during a call. Calls must not overlap.
func (c *corkedConn) gather(write func() error) error {
	held, _ := corkBuffers.Get().(*bufio.Writer)
	held.Reset(c.Conn)
	c.mu.Lock()
	c.held = held
	c.mu.Unlock()
	err := write()
	c.mu.Lock()
	defer c.mu.Unlock()
	err, c.held = errors.Join(err, held.Flush()), nil
	held.Reset(nil)
	corkBuffers.Put(held)
	return err
}

// corking is a response whose connection, once hijacked, is its corkedConn.
type corking struct {
	http.ResponseWriter
	conn *corkedConn
}

func (w corking) Hijack() (conn net.Conn, buffers *bufio.ReadWriter, err error) {
	w.conn.Conn, buffers, err = http.NewResponseController(w.ResponseWriter).Hijack()
	if err == nil {
		w.conn.input = buffers.Reader
	}
	return w.conn, buffers, err
}
