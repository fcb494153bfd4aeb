package cache

import "iter"

const (
	pageLines = 64
	pageSize  = pageLines * LineSize
)

// A page is the unit in which clones share main memory.
type page struct {
	lines [pageLines]*Data
	owner *token
}

// Memory gives what main memory holds for a line, or nil if the line has never been touched.
func (s *System) Memory(line uint64) *Data {
	if found := s.memory[line/pageSize]; found != nil {
		return found.lines[line%pageSize/LineSize]
	}
	return nil
}

func (s *System) setMemory(line uint64, data *Data) {
	found := s.memory[line/pageSize]
	if found == nil || found.owner != s.owner {
		fresh := &page{owner: s.owner}
		if found != nil {
			fresh.lines = found.lines
		}
		found, s.memory[line/pageSize] = fresh, fresh
	}
	found.lines[line%pageSize/LineSize] = data
}

// A span is the part of an access that falls in one line.
type span struct {
	line, offset uint64
	bytes        []byte
}

func split(address uint64, bytes []byte) iter.Seq[span] {
	return func(yield func(span) bool) {
		for len(bytes) > 0 {
			offset := address % LineSize
			size := min(uint64(len(bytes)), LineSize-offset)
			if !yield(span{address - offset, offset, bytes[:size]}) {
				return
			}
			address, bytes = address+size, bytes[size:]
		}
	}
}

func (part span) writtenTo(old *Data) *Data {
	changed := *old
	copy(changed[part.offset:], part.bytes)
	return &changed
}
