package saved

import (
	"errors"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

func TestMovesAreSpeltAsDocumented(t *testing.T) {
	load := []engine.Event{{Kind: engine.EventSwitch}, {Kind: engine.EventLoad, Value: engine.Number(-5)}}
	pointer := []engine.Event{{Kind: engine.EventStore, Value: engine.Value{Bits: uint64(isa.GlobalPointer(3))}}}
	for want, c := range map[Move]struct {
		move   engine.Move
		events []engine.Event
	}{
		"1so load -5":     {engine.Move{Thread: 1, Grain: engine.ByOperation}, load},
		"12s2l@7 store &": {engine.Move{Thread: 12, Choice: 2, Grain: engine.ByLine, Line: 7}, pointer},
		"0c -":            {engine.Move{Kind: engine.Compute}, nil},
		"3w-1 -":          {engine.Move{Kind: engine.Switch, Thread: 3, Choice: engine.NoThread}, load[:1]},
		"2x stop":         {engine.Move{Kind: engine.Stop, Thread: 2}, []engine.Event{{Kind: engine.EventStop}}},
	} {
		if got := Write(c.move, c.events); got != want {
			t.Errorf("%+v is written %q, not %q", c.move, got, want)
		}
		if got, ok := want.Parse(); !ok || got != c.move {
			t.Errorf("%q is read as %+v", want, got)
		}
	}
}

func FuzzMove(f *testing.F) {
	for _, seed := range []string{"", "s", "1", "1s", "1so", "1d2 drain 5", "-1s", "1s@", "1s@-2", "1oo", "1sl@9 x", "99999999999999999999s"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		move, ok := Move(text).Parse()
		if !ok {
			return
		}
		if again, ok := Trace([]engine.Move{move})[0].Parse(); !ok || again != move || move.Thread < 0 {
			t.Errorf("%q is read as %+v, and then as %+v", text, move, again)
		}
	})
}

func TestValidateNamesTheCause(t *testing.T) {
	for want, doc := range map[string]Document{
		"format 3":             {Version: 3},
		"source is larger":     {Source: "x", Files: []isa.File{{Name: "a.h", Text: strings.Repeat("x", MaxSourceBytes)}}},
		"input, arguments":     {Args: []string{strings.Repeat("x", MaxInputBytes)}},
		`"main.c" is empty or`: {Files: []isa.File{{Name: DefaultName}}},
		"arm":                  {Machine: engine.Config{Model: "arm"}},
		"Move 2 is not":        {Moves: []Move{"0s", "step"}},
		`"step" must be`:       {Moves: []Move{"0s"}, Step: new(2)},
		`"loop_from" must be`:  {LoopFrom: new(-1)},
		"at most 200000 moves": {Moves: make([]Move, MaxSteps+1)},
	} {
		err := doc.Validate()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, without %q", err, want)
		}
		if large := strings.Contains(want, "larger") || strings.Contains(want, "input") || strings.Contains(want, "at most"); errors.Is(err, ErrTooLarge) != large {
			t.Errorf("%v: whether it is past a limit should be %v", err, large)
		}
	}
}
