package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"molinete/internal/hw"
)

func TestPrivateObjectsAreKeptAsAnArenaWouldKeepThem(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var thread Thread
	var plain hw.Arena
	var made []int
	for range 50_000 {
		number, block := random.IntN(1+random.IntN(400)), &hw.Block{}
		if len(made) > random.IntN(5) {
			at := random.IntN(len(made))
			number, block = made[at], nil
			made = slices.Delete(made, at, at+1)
		} else if plain.At(number) == nil {
			made = append(made, number)
		}
		thread.setObject(number, block)
		if plain.Set(number, block); !slices.Equal(thread.objects, plain) {
			t.Fatalf("they differ after setting %d to %v", number, block)
		}
	}
}
