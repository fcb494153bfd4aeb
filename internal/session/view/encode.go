package view

// The chips are over half of a view's JSON, and all but one are those of the view before. So a series keeps theirs.

import (
	"bytes"
	"encoding/json"
	"sync"
)

// encodedChip is a chip with its JSON.
type encodedChip struct {
	Chip
	text []byte
}

// chipless is a view whose JSON ends with its timeline, and that with an empty list of chips.
type chipless struct {
	*View
	Timeline Timeline `json:"timeline"`
}

const chiplessEnd = "]}}"

var scratch = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// Encode gives JSON equal to that of [json.Marshal], but for the order of the fields.
func (s *Series) Encode(view *View) ([]byte, error) {
	out, _ := scratch.Get().(*bytes.Buffer)
	defer scratch.Put(out)
	out.Reset()
	rest := chipless{view, view.Timeline}
	rest.Timeline.Chips = []Chip{}
	if err := json.NewEncoder(out).Encode(&rest); err != nil {
		return nil, err
	}
	out.Truncate(out.Len() - len(chiplessEnd+"\n"))
	for i, chip := range view.Timeline.Chips {
		known := &s.encoded[chip.Step%len(s.encoded)]
		if known.Chip != chip {
			known.Chip = chip
			known.text, _ = json.Marshal(&known.Chip) // It is only numbers and strings.
		}
		if i > 0 {
			out.WriteByte(',')
		}
		out.Write(known.text)
	}
	out.WriteString(chiplessEnd)
	return bytes.Clone(out.Bytes()), nil
}
