package saved

import (
	"hash/crc32"
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Move is a move in writing, such as "1so load 5". Before the first space stand:
//
//   - the thread's number;
//   - the move: s step, c compute, d drain, t time out, u spurious wake-up, w switch, r reach, x stop,
//     k a signal from outside;
//   - its choice, unless that is 0;
//   - o or l, if the thread then paused before an operation, or before an operation or a line;
//   - @ and a line, if it paused at a breakpoint there.
//
// The rest is a note of what happened, against which a replay is checked. A move written by hand may leave it out.
type Move string

const (
	kindLetters  = "scdtuwrxk" // by engine.MoveKind
	grainLetters = " ol"       // by engine.Grain
	maxMoveBytes = 80
)

// Write spells a move that has been made, with the events that it gave.
func Write(move engine.Move, events []engine.Event) Move {
	text := strconv.AppendInt(make([]byte, 0, 48), int64(move.Thread), 10)
	text = append(text, kindLetters[move.Kind])
	if move.Choice != 0 {
		text = strconv.AppendInt(text, int64(move.Choice), 10)
	}
	if move.Grain != engine.ByRequest {
		text = append(text, grainLetters[move.Grain])
	}
	if move.Line != 0 {
		text = strconv.AppendInt(append(text, '@'), int64(move.Line), 10)
	}
	for i := range events {
		if event := &events[i]; event.Kind != engine.EventSwitch {
			return Move(appendNote(text, event))
		}
	}
	return Move(append(text, " -"...))
}

// appendNote leaves out how pointers are numbered and named, which a later release may change.
func appendNote(text []byte, event *engine.Event) []byte {
	text = append(append(text, ' '), event.Kind...)
	switch {
	case event.Kind == engine.EventPrint:
		return strconv.AppendUint(append(text, " #"...), uint64(uint16(crc32.ChecksumIEEE([]byte(event.Text)))), 16)
	case isa.Pointer(event.Value.Bits).Valid():
		return append(text, " &"...)
	case event.Value != engine.Value{}:
		return strconv.AppendInt(append(text, ' '), int64(event.Value.Bits), 10)
	default:
		return text
	}
}

// Note is what the move says happened. It is empty if the move does not say.
func (m Move) Note() string {
	if note := m.afterSpace(); note != formatNote {
		return note
	}
	return ""
}

func (m Move) afterSpace() string {
	_, note, _ := strings.Cut(string(m), " ")
	return note
}

// Parse reads the move, and reports whether it is well formed.
func (m Move) Parse() (engine.Move, bool) {
	head, _, _ := strings.Cut(string(m), " ")
	head, line, _ := strings.Cut(head, "@")
	at := strings.IndexAny(head, kindLetters)
	if at < 1 || len(m) > maxMoveBytes {
		return engine.Move{}, false
	}
	move := engine.Move{Kind: engine.MoveKind(strings.IndexByte(kindLetters, head[at]))}
	choice := head[at+1:]
	if grain := strings.IndexByte(grainLetters, head[len(head)-1]); grain > 0 {
		move.Grain, choice = engine.Grain(grain), choice[:len(choice)-1]
	}
	ok := readNumber(head[:at], &move.Thread) && readNumber(choice, &move.Choice) && readNumber(line, &move.Line)
	return move, ok && move.Thread >= 0 && move.Line >= 0
}

func readNumber(digits string, into *int) bool {
	if digits == "" {
		return true
	}
	number, err := strconv.Atoi(digits)
	*into = number
	return err == nil
}

// Trace spells the checker's moves for a client that will put them into a document of its own.
func Trace(moves []engine.Move) []Move {
	written := spell(moves)
	if len(written) > 0 {
		written[0] += " " + formatNote
	}
	return written
}

// spell writes moves that have not been made here. They get their notes when they are replayed.
func spell(moves []engine.Move) []Move {
	written := make([]Move, len(moves))
	for i, move := range moves {
		written[i] = Move(strings.TrimSuffix(string(Write(move, nil)), " -"))
	}
	return written
}
