package view

// Most of a view is as it was one step earlier, or one step later. A series keeps what it has encoded, so that a lab's
// steps cost the server and its network little.

import (
	"bytes"
	"encoding/json"

	"molinete/internal/i18n"
	"molinete/internal/session/delta"
	"molinete/internal/session/history"
	"molinete/internal/session/meaning"
)

// keptPictures is how many steps can be gone back over, and made again, without drawing any.
const keptPictures = 3

// Series encodes one view after another of one run.
type Series struct {
	Lang i18n.Lang

	setUp     int
	pictures  [keptPictures]encodedPicture // by step number
	opening   encodedPicture               // where the threads were ready
	chipCache chipCache
}

// encodedPicture is the picture after a step. A step object belongs to one list of moves, and so to one state.
type encodedPicture struct {
	step *meaning.Step
	json []byte
}

// Encoded is the JSON of a view with no chips, in two objects. It never changes.
type Encoded struct{ course, picture []byte }

// Append adds the view as one object.
func (e *Encoded) Append(to []byte) []byte {
	to = append(append(to, e.course[:len(e.course)-1]...), ',')
	return append(to, e.picture[1:]...)
}

// AppendChanges adds the object that turns an earlier view into this one: see package delta.
func (e *Encoded) AppendChanges(to []byte, earlier *Encoded) []byte {
	to = delta.AppendMembers(append(to, '{'), earlier.course, e.course)
	to = delta.AppendMembers(to, earlier.picture, e.picture)
	return append(bytes.TrimSuffix(to, []byte{','}), '}')
}

// MarshalJSON is Append for [json.Marshal].
func (e *Encoded) MarshalJSON() ([]byte, error) { return e.Append(nil), nil }

// Encode gives what [Of] does, but for the timeline's chips. [Series.Chips] then has those.
func (s *Series) Encode(run *history.Run, script Script) (_ *Encoded, err error) {
	b := newBuilder(run, s.Lang, script)
	if s.setUp != b.setUp {
		*s = Series{Lang: s.Lang, setUp: b.setUp}
	}
	kept := &s.pictures[b.now.Step%keptPictures]
	if b.atStart() {
		kept = &s.opening
	}
	if step := run.Step(b.now.Step); step == nil || kept.step != step {
		picture := b.picture()
		encoded, err := json.Marshal(&picture)
		if err != nil {
			return nil, err
		}
		*kept = encodedPicture{step, encoded}
	}
	var room [mostInSight]*meaning.Step
	steps := b.inSight(room[:0])
	course := b.course(steps)
	s.chipCache.update(b, steps)
	encoded := &Encoded{picture: kept.json}
	encoded.course, err = json.Marshal(&course)
	return encoded, err
}
