package vfs

// What a process has mapped. A shared block has one address in every process, so this only decides which accesses
// Linux would answer with SIGSEGV or SIGBUS: those after the block is unmapped, writes to one that is mapped only for
// reading, and those past the last page of its file.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// PageSize is that of x86-64.
const PageSize = 4096

const (
	mappingsRecord = "mappings" // of a process: for each, its start, its size and its rights
	mappingWords   = 3
)

// The rights of a mapping.
const (
	unmapped = iota // it stands for a block that has no mapping left
	readable
	writable
)

func mappings(c *engine.Call) [][]uint64 {
	return slices.Collect(slices.Chunk(c.Machine.Record(abi.Own(c, mappingsRecord)), mappingWords))
}

func setMappings(c *engine.Call, all [][]uint64) {
	slices.SortFunc(all, slices.Compare)
	abi.Store(c, abi.Own(c, mappingsRecord), slices.Concat(all...))
}

func unmappedMark(p isa.Pointer) []uint64 { return []uint64{uint64(p.Base()), 0, unmapped} }

// Map notes a mapping of a shared block, and gives its start.
func Map(c *engine.Call, start isa.Pointer, size int, mayWrite bool) int {
	const mostAlike = 4 // so that a loop which maps one block again and again has an end of states
	entry := []uint64{uint64(start), uint64(size), readable + isa.Truth(mayWrite)}
	all := slices.DeleteFunc(mappings(c), func(e []uint64) bool { return slices.Equal(e, unmappedMark(start)) })
	if at := slices.IndexFunc(all, func(e []uint64) bool { return slices.Equal(e, entry) }); at >= 0 && at+mostAlike <= len(all) && slices.Equal(all[at+mostAlike-1], entry) {
		return int(start)
	}
	setMappings(c, append(all, entry))
	return int(start)
}

// Unmap ends a mapping, if the bytes from start on cover one, and reports whether they do.
func Unmap(c *engine.Call, start isa.Pointer, size int) bool {
	all := mappings(c)
	at := slices.IndexFunc(all, func(e []uint64) bool {
		return isa.Pointer(e[0]) == start && e[2] != unmapped && int(e[1]) <= wholePages(size)
	})
	if at < 0 {
		return false
	}
	if all = slices.Delete(all, at, at+1); !slices.ContainsFunc(all, func(e []uint64) bool { return isa.Pointer(e[0]).Base() == start.Base() }) {
		all = append(all, unmappedMark(start))
	}
	setMappings(c, all)
	return true
}

func wholePages(size int) int { return (size + PageSize - 1) &^ (PageSize - 1) }

func backedKey(block isa.Pointer) engine.Key { return engine.Key{Name: "backed", B: uint64(block)} }

// noteBacking records how much of a mapped file's block has pages of the file behind it, plus 1, if not all of it has.
func (n *Node) noteBacking() {
	if n.mapping == 0 {
		return
	}
	var words []uint64
	if backed := wholePages(n.Size); backed < n.mapped {
		words = []uint64{uint64(backed + 1)}
	}
	abi.Store(n.c, backedKey(n.block(0)), words)
}

// Guarded makes a built-in that maps memory subject the program's accesses to what is mapped.
func Guarded(builtin *engine.Builtin) *engine.Builtin {
	builtin.Refuses, builtin.InFormat1 = refuses, func(old *engine.Builtin) { old.Refuses = nil }
	return builtin
}

func refuses(c *engine.Call, p isa.Pointer, size int, write bool) (why func(what string) i18n.Message) {
	because := func(id string) func(string) i18n.Message {
		return func(what string) i18n.Message { return i18n.M(id, "what", what) }
	}
	rights := -1
	for entry := range slices.Chunk(c.Machine.Record(abi.Own(c, mappingsRecord)), mappingWords) {
		if isa.Pointer(entry[0]).Base() == p.Base() {
			rights = max(rights, int(entry[2]))
		}
	}
	switch backed := int(abi.Word(c, backedKey(p.Base()), 0)) - 1; {
	case rights == unmapped:
		return because("sys.unmapped")
	case rights == readable && write:
		return because("sys.mapped-read-only")
	case backed >= 0 && p.Offset()+size > backed:
		return because("sys.past-mapped-file")
	default:
		return nil
	}
}
