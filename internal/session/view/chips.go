package view

// The chips would be over half of a view's JSON, and all but one are those of the view before. So a reader is sent
// only the ones that it lacks.

import (
	"encoding/json"
	"slices"
	"strconv"
	"sync/atomic"

	"molinete/internal/engine"
	"molinete/internal/session/meaning"
	"molinete/internal/session/narrate"
)

// Chip is one step. Its tone is plain, strong, drain, alarm or lost.
type Chip struct {
	Step   int    `json:"step"`
	Thread int    `json:"thread"`
	Label  string `json:"label"`
	Title  string `json:"title"`
	Tone   string `json:"tone"`
}

// ChipChange brings a reader's chips up to date. It drops those of steps outside From to To, and sets these.
type ChipChange struct {
	From int               `json:"from"`
	To   int               `json:"to"`
	Set  []json.RawMessage `json:"set" tstype:"Chip[]"`
}

// Append adds its JSON.
func (c *ChipChange) Append(to []byte) []byte {
	to = strconv.AppendInt(append(to, `{"from":`...), int64(c.From), 10)
	to = append(strconv.AppendInt(append(to, `,"to":`...), int64(c.To), 10), `,"set":[`...)
	for i, chip := range c.Set {
		if i > 0 {
			to = append(to, ',')
		}
		to = append(to, chip...)
	}
	return append(to, "]}"...)
}

// SeenChips is what a reader has been given, by any series. Its zero value is nothing.
type SeenChips struct {
	from, to int
	version  uint64
}

// versions numbers the updates of all chip caches together, so that a new cache's chips are new to any reader.
var versions atomic.Uint64

// chipCache is the chips in sight, encoded.
type chipCache struct {
	SeenChips // by a reader that is up to date
	naming    narrate.Naming
	chips     [mostInSight]encodedChip // by step number
}

type encodedChip struct {
	step    *meaning.Step
	racing  bool
	version uint64
	json    []byte
}

func (t *chipCache) update(b *builder, steps []*meaning.Step) {
	if naming := narrate.NamingOf(steps); naming != t.naming {
		*t = chipCache{naming: naming}
	}
	t.from = b.firstInSight(shownSteps)
	t.to, t.version = t.from+len(steps)-1, versions.Add(1)
	race := b.race(steps)
	for _, step := range steps {
		racing := slices.Contains(race, step.Number)
		if known := &t.chips[step.Number%mostInSight]; known.step != step || known.racing != racing {
			chip := b.chip(step, t.naming, racing)
			encoded, _ := json.Marshal(&chip) // It is only numbers and strings.
			*known = encodedChip{step, racing, t.version, encoded}
		}
	}
}

// Chips gives a reader those of the view that was encoded last, and notes that it has them.
func (s *Series) Chips(seen *SeenChips) *ChipChange {
	t := &s.chipCache
	change := &ChipChange{From: t.from, To: t.to, Set: []json.RawMessage{}}
	for number := t.from; number <= t.to; number++ {
		if chip := &t.chips[number%mostInSight]; chip.version > seen.version || number < seen.from || number > seen.to {
			change.Set = append(change.Set, chip.json)
		}
	}
	*seen = t.SeenChips
	return change
}

func (b *builder) chips(steps []*meaning.Step) []Chip {
	chips, naming, race := make([]Chip, len(steps)), narrate.NamingOf(steps), b.race(steps)
	for i, step := range steps {
		chips[i] = b.chip(step, naming, slices.Contains(race, step.Number))
	}
	return chips
}

// race gives the steps that led to the lost update which the timeline has a band for, if it has one.
func (b *builder) race(steps []*meaning.Step) []int {
	step := b.lastLoss(steps)
	if _, loops := b.loop(); loops || step == nil {
		return nil
	}
	return []int{step.Lost.Load.Number, step.Lost.Theirs.Number, step.Lost.Wiped.Number}
}

func (b *builder) chip(step *meaning.Step, naming narrate.Naming, racing bool) Chip {
	tone := toneOf(step)
	if racing && tone == "plain" {
		tone = "strong"
	}
	return Chip{step.Number, step.Move.Thread, b.Chip(step, naming), b.Caption(step, b.setUp), tone}
}

func toneOf(step *meaning.Step) string {
	switch event := &step.Event; event.Kind {
	case engine.EventDrain:
		return "drain"
	case engine.EventHalt, engine.EventStop:
		return "alarm"
	case engine.EventBlock:
		return pick(event.Wait.AwaitsEnd(), "drain", "alarm")
	case engine.EventEnter, engine.EventShare:
		return pick(event.Failed, "lost", "strong")
	case engine.EventAcquire, engine.EventTake:
		return "strong"
	default:
		return pick(step.Lost != nil, "lost", "plain")
	}
}
