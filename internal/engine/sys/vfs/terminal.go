package vfs

// The buffer of stdout. As on a terminal it holds back an unfinished line, which fork copies, write overtakes and
// _exit loses. A program that does none of those could not tell, so it gets no buffer and its output shows at once.
// A search has no output, and so no buffer either, unless it asks what the program can print.

import (
	"bytes"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

// The ways to buffer, as setvbuf numbers them.
const (
	FullyBuffered = iota
	LineBuffered
	Unbuffered
)

const (
	unflushedRecord = engine.Aside + "unflushed"
	bufferingRecord = engine.Aside + "buffering" // its way, xor LineBuffered
	bufferSize      = 1024
)

func hasOutput(c *engine.Call) bool { return !c.Searching() || c.Machine.Program().Printing }

func buffers(c *engine.Call) bool { return hasOutput(c) && abi.Has(c, abi.ShowsBuffering) }

// SetBuffering is setvbuf on stdout.
func SetBuffering(c *engine.Call, way int) {
	if Flush(c); buffers(c) {
		c.Machine.SetRecord(abi.Own(c, bufferingRecord), []uint64{uint64(way ^ LineBuffered)})
	}
}

// WriteBuffered is Write for the FILE stdout.
func (f *File) WriteBuffered(data []byte) abi.Errno {
	c := f.c
	if f.number != screen || !buffers(c) {
		return f.Write(data)
	}
	key := abi.Own(c, unflushedRecord)
	data = append(abi.Unpack(c.Machine.Record(key)), data...)
	ready := len(data)
	switch way := abi.Word(c, abi.Own(c, bufferingRecord), 0) ^ LineBuffered; {
	case len(data) >= bufferSize:
	case way == LineBuffered:
		ready = bytes.LastIndexByte(data, '\n') + 1
	case way == FullyBuffered:
		ready = 0
	}
	c.Machine.SetRecord(key, abi.Pack(data[ready:]))
	if ready == 0 {
		c.Note(engine.Printed)
		abi.Noted(c)
		return 0
	}
	return f.Write(data[:ready])
}

// Flush prints what stdout holds back.
func Flush(c *engine.Call) {
	if key := abi.Own(c, unflushedRecord); buffers(c) && c.Machine.Record(key) != nil {
		c.Print(screen-keyboard, abi.Unpack(c.Machine.Record(key)))
		c.Machine.SetRecord(key, nil)
	}
}
