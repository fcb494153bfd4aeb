package fences

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"molinete/internal/check"
	"molinete/internal/hw"
)

// randomProgram gives two threads of loads and stores, with a hole between each statement and the next.
func randomProgram(random *rand.Rand) string {
	text, loads := "", 0
	for _, name := range []string{"one", "two"} {
		var statements []string
		for i := range 3 {
			variable := []string{"x", "y"}[random.IntN(2)]
			if random.IntN(2) == 0 {
				statements = append(statements, fmt.Sprintf("%s = %d;", variable, i+1))
			} else {
				statements, loads = append(statements, fmt.Sprintf("r%d = %s;", loads, variable)), loads+1
			}
		}
		text += "void *" + name + "(void *_) { " + strings.Join(statements, hole) + " return 0; }\n"
	}
	return prologue + "int r0, r1, r2, r3, r4, r5;\n" + text + epilogue
}

func outcomesOf(t *testing.T, text string, model hw.Model) int {
	t.Helper()
	m, err := sourceOf(text, model).Boot()
	if err != nil {
		t.Fatal(err)
	}
	return len(check.Run(t.Context(), m, check.Options{Properties: []check.Property{}}).Outcomes)
}

// fewestByTrial tries every set of holes.
func fewestByTrial(t *testing.T, holed string, model hw.Model) int {
	t.Helper()
	parts := strings.Split(holed, hole)
	onSC := outcomesOf(t, strings.Join(parts, " "), hw.SC)
	var enough []int
	for set := range 1 << (len(parts) - 1) {
		text := ""
		for i, part := range parts {
			text += part + strings.Repeat("__sync_synchronize();", set>>i&1)
		}
		if outcomesOf(t, text, model) == onSC {
			if enough = append(enough, strings.Count(text, "__sync")); set == 0 {
				break
			}
		}
	}
	return slices.Min(enough)
}

func TestFewestFencesInRandomPrograms(t *testing.T) {
	random, fixed := rand.New(rand.NewPCG(1, 2)), 0
	for range 30 {
		holed := randomProgram(random)
		text := strings.ReplaceAll(holed, hole, " ")
		for _, model := range []hw.Model{hw.TSO, hw.PSO, hw.Weak} {
			r, want := Find(t.Context(), sourceOf(text, model), patient), fewestByTrial(t, holed, model)
			if len(r.Fences) != want || want > 0 && r.Status != Fixed {
				t.Errorf("on %s: %s with %d fences, want %d\n%s", model, r.Status, len(r.Fences), want, text)
			}
			fixed += min(want, 1)
		}
	}
	if fixed < 10 {
		t.Errorf("only %d programs needed a fence", fixed)
	}
}
