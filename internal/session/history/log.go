package history

import (
	"slices"

	"molinete/internal/session/saved"
)

// Log is a list of moves, packed end to end. A lab holds millions, and so the collector has no pointer to follow in them.
type Log struct {
	text []byte
	ends []uint32
}

// Len is the number of moves.
func (l *Log) Len() int { return len(l.ends) }

// From lists the moves after the first so many. The list is the caller's own, and is never nil.
func (l *Log) From(first int) []saved.Move {
	offset := l.start(first)
	text, moves := saved.Move(l.text[offset:]), make([]saved.Move, 0, l.Len()-first)
	for i := first; i < l.Len(); i++ {
		moves = append(moves, text[l.start(i)-offset:l.ends[i]-offset])
	}
	return moves
}

func (l *Log) at(i int) saved.Move { return saved.Move(l.text[l.start(i):l.ends[i]]) }

func (l *Log) start(i int) uint32 {
	if i == 0 {
		return 0
	}
	return l.ends[i-1]
}

func (l *Log) add(move saved.Move) {
	l.text = append(l.text, move...)
	l.ends = append(l.ends, uint32(len(l.text)))
}

// cut keeps the first so many moves, and lets go of the room that a much longer run needed.
func (l *Log) cut(count int) {
	const spareMoves = 1024
	if l.text, l.ends = l.text[:l.start(count)], l.ends[:count]; cap(l.ends) > 2*count+spareMoves {
		l.text, l.ends = slices.Clone(l.text), slices.Clone(l.ends)
	}
}

func (l *Log) size() int { return cap(l.text) + 4*cap(l.ends) }
