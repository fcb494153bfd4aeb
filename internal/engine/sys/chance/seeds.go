package chance

// Equal seeds repeat their sequence, and a child process repeats its parent's. A search makes every draw afresh, which
// covers all that the program can do and more. So an ordinary machine holds a counterexample to the rule: where two
// chosen draws stand at the same place of the same sequence and disagree, the run ends, and proves nothing.
//
// A place is known by the number that the generator really gives there. Seeds that come from two readings of the clock
// may differ on another day, so they count as different even where this run makes them equal.

import (
	"math/big"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/taint"
	"molinete/internal/i18n"
)

const (
	sequenceRecord = engine.Aside + "sequence" // tells apart the process's sequence from others with an equal seed
	chosenRecord   = engine.Aside + "chosen"   // by place: a divisor, and the remainder that was chosen
)

var lastReadingKey = engine.Key{Name: engine.Aside + "last reading"}

// NoteReading notes that the program has read a clock.
func NoteReading(c *engine.Call) {
	if !c.Searching() {
		c.Machine.SetRecord(lastReadingKey, []uint64{uint64(c.Machine.Clock())})
	}
}

func noteSeeding(c *engine.Call) {
	var sequence uint64
	switch taint.SeedOf(c) {
	case taint.FixedSeed:
	case taint.ClockSeed:
		sequence = abi.Word(c, lastReadingKey, 0)
	case taint.RandomSeed:
		sequence = uint64(c.Machine.Clock())
	}
	c.Machine.SetRecord(abi.Own(c, sequenceRecord), []uint64{sequence})
}

// holdToSeed is for a draw of which the remainder by k was chosen, where the generator gives natural.
func holdToSeed(c *engine.Call, natural uint64, k, remainder int) {
	key := engine.Key{Name: chosenRecord, A: natural}
	if c.Args() == 0 {
		key.B = abi.Word(c, abi.Own(c, sequenceRecord), 0)
	} else if taint.SeedOf(c) != taint.FixedSeed {
		return
	}
	earlier := c.Machine.Record(key)
	if earlier == nil {
		c.Machine.SetRecord(key, []uint64{uint64(k), uint64(remainder)})
		return
	}
	common := new(big.Int).GCD(nil, nil, big.NewInt(int64(k)), big.NewInt(int64(earlier[0])))
	if (int64(earlier[1])-int64(remainder))%common.Int64() != 0 {
		c.Limit(i18n.M("sys.seed-repeats"))
	}
}
