package scene

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"molinete/internal/engine"
)

func TestEverySizeOfTableDeadlocksInACycle(t *testing.T) {
	for n := 2; n <= mostSeats; n++ {
		r := scenario(t, "philosophers", "", "SEATS 5", "SEATS "+strconv.Itoa(n))
		var all []int
		for id := A; id <= n; id++ {
			all = append(all, id)
			r.until(id, engine.EventTake)
		}
		if r.finish(all[1:]...); r.view().Cycle != nil || picture[Table](r).Seats[1].WaitsOn != "right" {
			t.Fatalf("%d seats, before the last wait: %+v", n, r.view())
		}
		view := r.finish(A).view()
		if !slices.Equal(view.Cycle.Threads, all) || !strings.Contains(view.Callout.Text, "holds the left fork") {
			t.Fatalf("%d seats: %+v, %+v", n, view.Cycle, view.Callout)
		}
		for i, seat := range picture[Table](r).Seats {
			want := "holds fork " + strconv.Itoa(i) + ", waits for " + strconv.Itoa((i+1)%n)
			if seat.Mood != "stuck" || seat.Left != holding || seat.Right != reaching || joinLines(seat.Lines) != want {
				t.Errorf("%d seats: %+v", n, seat)
			}
		}
	}
}

func TestAPhilosopherThinksGetsHungryAndEats(t *testing.T) {
	r := scenario(t, "philosophers", "")
	for _, stage := range []struct {
		after engine.EventKind
		mood  string
	}{
		{engine.EventNoncritical, "thinking"}, {engine.EventRequest, "hungry"}, {engine.EventTake, "hungry"},
		{engine.EventTake, "eating"}, {engine.EventPost, "thinking"},
	} {
		if got := picture[Table](r.until(C, stage.after)).Seats[2].Mood; got != stage.mood {
			t.Errorf("after %s: %s, want %s", stage.after, got, stage.mood)
		}
	}
}

func TestTheLastOrderedPhilosopherReachesRightFirst(t *testing.T) {
	r := scenario(t, "philosophers-ordered", "").until(A, engine.EventTake).finish(E)
	if seat := picture[Table](r).Seats[4]; seat.Left != noHand || seat.Right != reaching || seat.WaitsOn != "right" {
		t.Errorf("got %+v", seat)
	}
}

func TestMutexesMakeForksAndOtherLocksDoNot(t *testing.T) {
	r := pasted(t, `pthread_mutex_t palillo[4], pantalla; sem_t sala;
		void *filosofo(void *arg) {
			int i = *(int *)arg;
			while (1) {
				sleep(1); sem_wait(&sala);
				pthread_mutex_lock(&palillo[(i + 1) % 4]); pthread_mutex_lock(&palillo[i]);
				pthread_mutex_lock(&pantalla); printf("%d come\n", i); pthread_mutex_unlock(&pantalla);
				pthread_mutex_unlock(&palillo[i]); pthread_mutex_unlock(&palillo[(i + 1) % 4]);
				sem_post(&sala);
			}
		}
		int main() {
			pthread_t t[4]; int id[4]; sem_init(&sala, 0, 3);
			for (int i = 0; i < 4; i++) { id[i] = i; pthread_create(&t[i], 0, filosofo, &id[i]); }
			sleep(60);
		}`)
	table := picture[Table](r.until(B, engine.EventAcquire))
	if len(table.Seats) != 4 || table.Seats[1].Right != holding || len(table.Others) != 2 || table.Others[1].Value != "2" {
		t.Errorf("got %+v", table)
	}
}

func TestWhatIsNoRingIsNoTable(t *testing.T) {
	for _, edit := range [][]string{
		{"SEATS 5", "SEATS 13"},
		{"sem_init(&forks[i], 0, 1)", "sem_init(&forks[i], 0, 2)"},
		{"(left + 1) % SEATS", "left ? 0 : 1"},
	} {
		picture[Hall](scenario(t, "philosophers", "", edit...))
	}
}
