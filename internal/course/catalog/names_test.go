package catalog

import (
	"slices"
	"strings"
	"testing"
)

// course is every scenario, in teaching order. Links, lessons and scripts use these names, so none may change or go.
var course = map[Topic]string{
	"races": `garden garden-mutex garden-cas thread-order echo print-queue print-spooler atomicity-bug
		atomicity-fixed stack-return order-bug order-fixed`,
	"software-locks": `no-lock never-lock flag-lock after-you strict-alternation check-then-flag flag-then-check
		back-off dekker peterson filter dijkstra bakery-ties bakery-no-choosing bakery fischer`,
	"hardware-and-memory": `store-buffering early-load message-passing stale-read peterson-mfence peterson-portable
		bakery-mfence false-sharing optimised-spin volatile-spin interrupts-off tas-lock
		exchange-lock cas-lock llsc-lock ttas-lock ticket-lock`,
	"locks-in-the-os": `yield-lock park-lock setpark-lock futex-lock spin-or-sleep priority-inversion sleep-wakeup`,
	"condition-variables": `join-spin join-cond join-lost-signal buffer-if buffer-one-cond buffer-two-cond
		monitor-hoare monitor-mesa`,
	"semaphores": `sem-lock sem-order multiplex buffer-sem-racy buffer-sem-deadlock buffer-sem
		readers-writers readers-writers-fair philosophers philosophers-ordered philosophers-waiter
		philosophers-polite barber barber-lost-wakeup smokers-naive smokers`,
	"deadlock": `two-locks two-peterson-locks lock-ordering all-at-once trylock-livelock logger-livelock
		avoidance detect-and-recover`,
	"messages-and-processes": `shm-race shm-semop message-queue rendezvous mailbox-lock message-deadlock`,
	"theory": `registers bakery-safe-registers consensus-registers consensus-tas consensus-queue
		consensus-cas`,
}

func TestTheCatalogueHasExactlyTheCourse(t *testing.T) {
	for _, topic := range Topics {
		var names []string
		for _, s := range topic.Scenarios() {
			names = append(names, s.Name)
		}
		if want := strings.Fields(course[topic]); len(want) == 0 || !slices.Equal(names, want) {
			t.Errorf("%s has %v, want %v", topic, names, want)
		}
	}
}
