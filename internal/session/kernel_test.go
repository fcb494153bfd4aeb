package session

import (
	"strings"
	"testing"
)

func TestTheKernelsServicesAreToldAndListed(t *testing.T) {
	for _, c := range []struct{ scenario, steps, narration, variables string }{
		{"monitor-hoare", "BBB AAAA", "handing the monitor m over until it is free again, and that woke Consumer 1", `"kind":"Hoare monitor","owners":[2],"waiters":[1]`},
		{"monitor-mesa", "BBB", "stepped out of the monitor and waits for a signal on item", `"kind":"condition","owners":[],"waiters":[2]`},
		{"mailbox-lock", "AAA", "took 1 from box", "[], room for 1"},
		{"rendezvous", "A", "Client has a message for Server", `"name":"inbox of B","value":"[A:1]"`},
		{"fischer", "AAAA BBBBBBB BB", "no more time can pass until Worker A meets its deadline", "deadline in 0 ticks"},
		{"registers", "AB", "Reader began to read r", "0→1"},
		{"futex-lock", "AAA BBBBB", "went to sleep on the futex state", `"kind":"futex","owners":[],"waiters":[2]`},
		{"shm-semop", "A", "", `"name":"sem1[0]","kind":"semaphore"`},
		{"sleep-wakeup", "AA", "Consumer parked", `"kind":"parked","owners":[],"waiters":[1]`},
	} {
		t.Run(c.scenario, func(t *testing.T) {
			d := openDesk(t, scenarioDocument(t, c.scenario))
			d.steps(c.steps)
			d.expectNarration(c.narration)
			if got := encode(t, d.view().Variables); !strings.Contains(got, c.variables) {
				t.Errorf("no %s in %s", c.variables, got)
			}
		})
	}
}
