package scene

import (
	"testing"

	"molinete/internal/engine"
)

func TestAnItemGoesFromProducerToSlotToConsumer(t *testing.T) {
	r := scenario(t, "buffer-sem", "-model tso").until(B, engine.EventStore)
	if slot := picture[Bakery](r).Slots[0]; slot.Loaf != nil || slot.Coming == nil {
		t.Errorf("while buffered: %+v", slot)
	}
	bakery := picture[Bakery](r.finish(B, A))
	if bakery.Board.Value != "2 of 2" || bakery.Slots[1].Loaf.Value != "2" || bakery.Producers[0].Status != "waits on empty" {
		t.Errorf("when full: %+v", bakery)
	}
	bakery = picture[Bakery](r.until(D, engine.EventPost))
	if carried := bakery.Consumers[1].Carries; bakery.Slots[0].Loaf != nil || *carried != (Loaf{Serial: 1, Maker: B, Value: "1"}) {
		t.Errorf("once taken: %+v", carried)
	}
}

func TestACorrectBufferNeverRaisesAnAlarm(t *testing.T) {
	for seed, model := range []string{"sc", "tso", "pso", "weak"} {
		for _, name := range []string{"buffer-sem", "buffer-two-cond"} {
			r := scenario(t, name, "-model "+model, "SLOTS 2", "SLOTS 3", "ITEMS 2", "ITEMS 6")
			r.randomly(uint64(seed), 2000, func() {
				if r.callout() != "" {
					t.Fatalf("%s on %s: %+v", name, model, r.view().Callout)
				}
			})
			if board := picture[Bakery](r).Board; board.Value != "0 of 3" {
				t.Errorf("%s on %s ends with %s", name, model, board.Value)
			}
		}
	}
}

func TestABrokenBufferSaysWhatIsWrong(t *testing.T) {
	r := scenario(t, "buffer-sem", "", "sem_wait(&empty);", "").finish(A).until(B, engine.EventStore)
	if !r.story.Pauses() || r.callout() != "overwritten" {
		t.Errorf("got %q", r.callout())
	}
	r = scenario(t, "buffer-sem", "", "sem_wait(&full);", "", "assert(buffer[slot] != 0)", "in = buffer[slot]")
	if r.until(C, engine.EventLoad).step(C); r.callout() != "empty-handed" {
		t.Errorf("got %q", r.callout())
	}
}

func TestAConsumerThatPollsIsNotEmptyHanded(t *testing.T) {
	for name, take := range map[string]string{
		"spins and clears":    `while (!b[i % 2]); printf("%d", b[i % 2]); b[i % 2] = 0;`,
		"spins on the number": `while (b[i % 2] != i); sem_post(&other); printf("%d", b[i % 2]);`,
		"tests under a lock":  `int item; do { sem_wait(&other); item = b[i % 2]; sem_post(&other); } while (item != i);`,
		"tests in its caller": `while (peek(i % 2) != i);`,
	} {
		source := headers + `int b[2]; sem_t room, other; int peek(int i) { return b[i]; }
			void *put(void *arg) { for (int i = 1; i < 6; i++) { sem_wait(&room); b[i % 2] = i; } return 0; }
			void *get(void *arg) { for (int i = 1; i < 6; i++) { ` + take + ` sem_post(&room); } return 0; }
			int main() {
				pthread_t t; sem_init(&room, 0, 2); sem_init(&other, 0, 1);
				pthread_create(&t, 0, put, 0); pthread_create(&t, 0, get, 0); pthread_join(t, 0);
			}`
		r := program(t, source, "buffer b", "").step(B, B, B)
		r.randomly(1, 2000, func() {
			if r.callout() != "" {
				t.Fatalf("one that %s: %+v", name, r.view().Callout)
			}
		})
		if board := picture[Bakery](r).Board; board.Value != "0 of 2" {
			t.Errorf("one that %s leaves %s", name, board.Value)
		}
	}
}

func TestMainCanBeTheProducer(t *testing.T) {
	r := pasted(t, `int b[3]; sem_t room, some;
		void *get(void *arg) { for (int i = 0;; i++) { sem_wait(&some); printf("%d", b[i % 3]); sem_post(&room); } }
		int main() {
			pthread_t t; sem_init(&room, 0, 3); sem_init(&some, 0, 0); pthread_create(&t, 0, get, 0);
			for (int i = 0;; i++) { sem_wait(&room); b[i % 3] = i; sem_post(&some); }
		}`)
	if bakery := picture[Bakery](r); bakery.Board.Value != "3 of 3" || bakery.Producers[0].ID != 0 {
		t.Errorf("got %+v", bakery)
	}
}

func TestAPastedBufferOfStructsIsABakery(t *testing.T) {
	r := pasted(t, `struct { struct { int id, size; } jobs[100]; int head, tail; } q; sem_t some;
		void *put(void *arg) { for (int i = 1;; i++) { q.jobs[q.tail].id = i; q.jobs[q.tail].size = 7; q.tail++; sem_post(&some); sleep(1); } }
		void *get(void *arg) { for (;; q.head++) { sem_wait(&some); printf("%d %d", q.jobs[q.head].id, q.jobs[q.head].size); } }
		int main() { pthread_t t; sem_init(&some, 0, 0); pthread_create(&t, 0, put, 0); pthread_create(&t, 0, get, 0); pthread_join(t, 0); }`)
	bakery := picture[Bakery](r.until(A, engine.EventPost).until(A, engine.EventPost).until(B, engine.EventPrint))
	if bakery.Board.Value != "1 of 100" || len(bakery.Slots) != mostSlotsDrawn || r.callout() != "" {
		t.Errorf("got %+v with %q", bakery, r.callout())
	}
}
