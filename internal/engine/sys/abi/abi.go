// Package abi is what the families of built-ins share: Linux's numbers, and ways to keep state in records.
package abi

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// What a program's built-ins say about it. A program without these traits pays nothing for them.
const (
	// Opens means that its descriptors may be other than the three standard ones.
	Opens = engine.NeedsLibrary << iota
	// Redirects means that what it prints to standard output may go to a file or a pipe.
	Redirects
	// ReadsFiles means that it may see what it wrote to a file.
	ReadsFiles
	// ShowsBuffering means that its output may differ according to when standard output is flushed.
	ShowsBuffering
	// Forks means that it may have several processes.
	Forks
	// Masks means that it may block signals.
	Masks
	// LocksFiles means that it may hold locks on files.
	LocksFiles
	// ReadsNames means that it may ask for a thread's name.
	ReadsNames
	// Cancels means that it may cancel threads.
	Cancels
)

// Has reports whether the program has one of the traits.
func Has(c *engine.Call, traits engine.Needs) bool { return c.Machine.Needs()&traits != 0 }

// Join merges tables of built-ins.
func Join(families ...engine.Library) engine.Library {
	all := engine.Library{}
	for _, family := range families {
		maps.Copy(all, family)
	}
	return all
}

// With gives a built-in a flow and traits.
func With(builtin *engine.Builtin, flow engine.Flow, traits isa.Traits) *engine.Builtin {
	builtin.Flow, builtin.Traits = flow, builtin.Traits|traits
	return builtin
}

// Shallow gives FlowShallow to each built-in of a family that has no flow of its own.
func Shallow(family engine.Library) engine.Library {
	for _, builtin := range family {
		builtin.Flow = cmp.Or(builtin.Flow, engine.FlowShallow)
	}
	return family
}

// Field is the offset of an int in a C object.
type Field int64

// Get reads the field.
func (f Field) Get(c *engine.Call, object isa.Pointer) int {
	return int(int64(c.Read(object.Plus(int64(f)), isa.I32)))
}

// Set writes the field.
func (f Field) Set(c *engine.Call, object isa.Pointer, value int) {
	c.Write(object.Plus(int64(f)), isa.I32, uint64(value))
}

// NameArg reads the name of a file or of another object. One that is too long is cut short.
func NameArg(c *engine.Call, arg int) string {
	const longest = 4096
	return c.StringUpTo(c.Pointer(arg), longest)
}

// Noted emits the event of a call that has no kind of its own.
func Noted(c *engine.Call) { c.Emit(engine.Event{Kind: engine.EventCall}) }

// Syscall makes the Do of a built-in that gives a result, or fails with -1 and errno.
func Syscall(do func(*engine.Call) (int, Errno)) func(*engine.Call) {
	return func(c *engine.Call) {
		Noted(c)
		result, errno := do(c)
		Finish(c, result, errno)
	}
}

// Finish returns a result, or fails with errno if that is not 0.
func Finish(c *engine.Call, result int, errno Errno) {
	if c.ReturnInt(result); errno != 0 {
		Fail(c, errno)
	}
}

// Own names a record of the caller's process.
func Own(c *engine.Call, name string) engine.Key { return Of(name, c.Thread.Process()) }

// Of names the record of one numbered thing.
func Of(name string, id int) engine.Key { return engine.Key{Name: name, A: uint64(id)} }

// Inherit gives a new process copies of its parent's records.
func Inherit(c *engine.Call, child int, names ...string) {
	for _, name := range names {
		c.Machine.SetRecord(Of(name, child), c.Machine.Record(Own(c, name)))
	}
}

// Word is word i of a record, or 0 past its end.
func Word(c *engine.Call, key engine.Key, i int) uint64 {
	if words := c.Machine.Record(key); i < len(words) {
		return words[i]
	}
	return 0
}

// SetWord changes one word of a record, which keeps no zeros at its end.
func SetWord(c *engine.Call, key engine.Key, i int, word uint64) {
	old := c.Machine.Record(key)
	words := make([]uint64, max(len(old), i+1))
	copy(words, old)
	words[i] = word
	Store(c, key, trimmed(words))
}

func trimmed(words []uint64) []uint64 {
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	return words
}

// Store replaces a record, and notes a change that a thread may be waiting for.
func Store(c *engine.Call, key engine.Key, words []uint64) {
	if !c.Failed() && !slices.Equal(words, c.Machine.Record(key)) {
		c.Machine.SetRecord(key, words)
		c.Note(engine.Changed)
		c.CheckMemory()
	}
}

// Ints fills the fields from a record.
func Ints(c *engine.Call, key engine.Key, fields ...*int) {
	for i, word := range c.Machine.Record(key) {
		*fields[i] = int(word)
	}
}

// StoreInts is the inverse of Ints.
func StoreInts(c *engine.Call, key engine.Key, fields ...*int) {
	words := make([]uint64, len(fields))
	for i, field := range fields {
		words[i] = uint64(*field)
	}
	Store(c, key, trimmed(words))
}

// FreeNumber is the lowest number, from first, that has no record of this name.
func FreeNumber(c *engine.Call, name string, first int) int {
	for c.Machine.Record(Of(name, first)) != nil {
		first++
	}
	return first
}

// Pack turns bytes into the words of a record. The first is their number.
func Pack(data []byte) []uint64 {
	if len(data) == 0 {
		return nil
	}
	words := append(make([]uint64, 0, 2+len(data)/8), uint64(len(data)))
	for chunk := range slices.Chunk(data, 8) {
		var word [8]byte
		copy(word[:], chunk)
		words = append(words, binary.LittleEndian.Uint64(word[:]))
	}
	return words
}

// Unpack is the inverse of Pack.
func Unpack(words []uint64) []byte {
	if len(words) == 0 {
		return nil
	}
	data := make([]byte, 0, 8*len(words))
	for _, word := range words[1:] {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	return data[:words[0]]
}
