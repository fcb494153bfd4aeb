package vfs

import (
	"encoding/binary"
	"math/rand/v2"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

var devices = map[string]Kind{"/dev/null": Null, "/dev/zero": Zero, "/dev/random": Random, "/dev/urandom": Random}

// aliasOf gives the open file that a name such as /dev/stdout stands for, which is nil if that is closed.
func aliasOf(c *engine.Call, name string, flags int) (f *File, isAlias bool) {
	switch {
	case name == "/dev/stdin":
		return Lookup(c, 0), true
	case name == "/dev/stdout":
		return Lookup(c, 1), true
	case name == "/dev/stderr":
		return Lookup(c, 2), true
	case name != "/dev/tty":
		return nil, false
	case flags&AccessMode == ReadOnly:
		return load(c, keyboard), true
	default:
		return load(c, screen), true
	}
}

// reopen gives another descriptor for the file.
func (f *File) reopen() (int, abi.Errno) {
	if f == nil {
		return -1, abi.ENOENT
	}
	fd := freeDescriptor(f.c, 0)
	f.retain()
	assign(f.c, f.c.Thread.Process(), fd, f.number)
	return fd, 0
}

// All readers of the random device share one stream, which is the same in a search as in a run.
var randomBytesTaken = engine.Key{Name: "random bytes"}

func randomBytes(c *engine.Call, skip int) []byte {
	const wordSize = 8
	at := abi.Word(c, randomBytesTaken, 0) + uint64(skip)
	return binary.LittleEndian.AppendUint64(nil, rand.NewPCG(1, at/wordSize).Uint64())[at%wordSize:]
}

func takeRandomBytes(c *engine.Call, size int) {
	abi.SetWord(c, randomBytesTaken, 0, abi.Word(c, randomBytesTaken, 0)+uint64(size))
}
