package socket

// A step is answered by a frame and a reply. Sent as one write, they cost each side one system call and one waking.

import (
	"bufio"
	"errors"
	"net"
	"net/http"
	"sync"
)

// batchBytes is the most that a batch holds before it is sent anyway.
const batchBytes = 32 << 10

var batchBuffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, batchBytes) }}

// batchingConn is a connection whose writes can be gathered.
type batchingConn struct {
	net.Conn
	input *bufio.Reader // which the WebSocket reads from, as long as it is given no buffer size of its own
	mu    sync.Mutex
	held  *bufio.Writer // nil outside gather
}

func (c *batchingConn) Write(data []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.held != nil {
		return c.held.Write(data)
	}
	return c.Conn.Write(data)
}

// awaitInput waits until there is something to read, and reports false if there never will be.
func (c *batchingConn) awaitInput() bool {
	_, err := c.input.Peek(1)
	return err == nil
}

// gather sends together all that is written during a call. Calls must not overlap.
func (c *batchingConn) gather(write func() error) error {
	held, _ := batchBuffers.Get().(*bufio.Writer)
	held.Reset(c.Conn)
	c.mu.Lock()
	c.held = held
	c.mu.Unlock()
	err := write()
	c.mu.Lock()
	defer c.mu.Unlock()
	err, c.held = errors.Join(err, held.Flush()), nil
	held.Reset(nil)
	batchBuffers.Put(held)
	return err
}

// batchingResponse is a response whose connection, once hijacked, is its batchingConn.
type batchingResponse struct {
	http.ResponseWriter
	conn *batchingConn
}

func (w batchingResponse) Hijack() (conn net.Conn, buffers *bufio.ReadWriter, err error) {
	w.conn.Conn, buffers, err = http.NewResponseController(w.ResponseWriter).Hijack()
	if err == nil {
		w.conn.input = buffers.Reader
	}
	return w.conn, buffers, err
}
