package check_test

import (
	"testing"

	"molinete/internal/check"
	"molinete/internal/isa"
	"molinete/internal/program"
)

func TestCoverageChangesNoCountAndHasARunForARareLine(t *testing.T) {
	const source = `#include <pthread.h>
int n, rare;
void *add(void *a) { n++; return 0; }
int main(void) {
    pthread_t t[3];
    for (int i = 0; i < 3; i++) pthread_create(&t[i], 0, add, 0);
    for (int i = 0; i < 3; i++) pthread_join(t[i], 0);
    if (n == 1)
        rare = 1;
}`
	m, err := program.Spec{Files: []isa.File{{Name: "a.c", Text: source}}}.Boot()
	if err != nil {
		t.Fatal(err)
	}
	plain, covered := check.Run(t.Context(), m, check.Options{}), check.Run(t.Context(), m, check.Options{Cover: true})
	if plain.Coverage != nil || plain.States != covered.States || plain.Transitions != covered.Transitions {
		t.Errorf("%d states and %d transitions became %d and %d", plain.States, plain.Transitions, covered.States, covered.Transitions)
	}
	for _, run := range covered.Coverage.Runs {
		replay := m.Clone()
		for move := range run.Moves(replay) {
			if replay.Apply(move); replay.Ending() == nil && replay.Thread(0).Pos().Line == 9 {
				return
			}
		}
	}
	t.Error("no run comes to the rare line")
}
