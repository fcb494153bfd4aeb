package view

// The chips are over half of a view's JSON, and all but one are those of the view before. So a series keeps theirs.

import (
	"encoding/json"
	"slices"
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

// Encode gives JSON equal to that of [json.Marshal], but for the order of the fields.
func (s *Series) Encode(view *View) ([]byte, error) {
	rest := chipless{view, view.Timeline}
	rest.Timeline.Chips = []Chip{}
	head, err := json.Marshal(&rest)
	if err != nil {
		return nil, err
	}
	parts := append(make([][]byte, 0, 2*len(s.encoded)+1), head[:len(head)-len(chiplessEnd)])
	for i, chip := range view.Timeline.Chips {
		known := &s.encoded[chip.Step%len(s.encoded)]
		if known.Chip != chip {
			known.Chip = chip
			known.text, _ = json.Marshal(&known.Chip) // It is only numbers and strings.
		}
		if i > 0 {
			parts = append(parts, comma)
		}
		parts = append(parts, known.text)
	}
	return slices.Concat(append(parts, []byte(chiplessEnd))...), nil
}

var comma = []byte(",")
