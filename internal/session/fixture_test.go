package session

// testdata holds runs that were saved in each format there has been. They stand for users' links, so they are never
// changed or made again. This writes those of the present format that are listed here and have no file yet:
//
//	go test ./internal/session -run TestEveryKindOfRunHasAFixture -make-fixture

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/session/saved"
)

var makeFixture = flag.Bool("make-fixture", false, "write the saved runs that the present format lacks")

// fixtureMachines are by scenario. Between them their runs have every kind of move.
var fixtureMachines = map[string]engine.Config{
	"dekker":             {Model: hw.Weak, Cores: 2},
	"message-passing":    {Model: hw.PSO},
	"buffer-if":          {Spurious: true},
	"philosophers":       {Wake: engine.WakeFIFO},
	"garden-mutex":       {Sched: engine.SchedRoundRobin, Cores: 1, Quantum: 3},
	"priority-inversion": {},
	"optimised-spin":     {},
	"shm-semop":          {},
	"message-queue":      {},
	"monitor-hoare":      {},
	"futex-lock":         {},
	"registers":          {},
	"back-off":           {},
	"fischer":            {},
	"thread-order":       {},
}

func TestEveryKindOfRunHasAFixture(t *testing.T) {
	for name, machine := range fixtureMachines {
		path := fmt.Sprintf("testdata/v%d-%s.json", saved.Version, name)
		if _, err := os.Stat(path); err == nil {
			continue
		} else if !*makeFixture {
			t.Fatalf("there is no %s: the top of fixture_test.go says how to make it", path)
		}
		doc := scenarioDocument(t, name)
		if name == "thread-order" { // so that one run is sure to sleep
			doc.Source = "#include <unistd.h>\n" + strings.Replace(doc.Source, "return NULL;", "usleep(10); return NULL;", 1)
		}
		if machine != (engine.Config{}) {
			doc.Machine = machine
		}
		d, random := openDesk(t, doc), rand.New(rand.NewPCG(1, uint64(len(name))))
		for i := 0; i < 150 && d.view().CanStep; i++ {
			d.must(d.SetControls(Controls{By: []string{ByOperation, ByLine}[i/20%2]}))
			moves := d.run.Now().Machine.Moves(nil)
			switch rare := slices.IndexFunc(moves, isRare); {
			case rare >= 0 && i%3 == 0:
				d.must(d.drive(func() error { return d.make(moves[rare]) }))
			case i != 140 || d.Stop(1) != nil:
				d.wander(random)
			}
		}
		d.must(d.Back())
		d.must(os.WriteFile(path, []byte(encode(t, d.saved())+"\n"), 0o600))
	}
}

func isRare(move engine.Move) bool {
	return move.Kind == engine.Timeout || move.Kind == engine.Spurious
}
