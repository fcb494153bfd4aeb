package scene

import (
	"slices"
	"strings"
	"testing"

	"molinete/internal/engine"
)

func (r *run) cell(name string) Cell {
	r.t.Helper()
	for _, slate := range picture[Hall](r).Slates {
		if i := slices.IndexFunc(slate.Cells, func(c Cell) bool { return c.Name == name }); i >= 0 {
			return slate.Cells[i]
		}
	}
	r.t.Fatalf("%s is not on the wall", name)
	return Cell{}
}

func (r *run) wantStates(want ...State) {
	r.t.Helper()
	var got []State
	for _, actor := range picture[Hall](r).Actors[1:] {
		got = append(got, actor.State)
	}
	if !slices.Equal(got, want) {
		r.t.Errorf("got %v, want %v", got, want)
	}
}

func TestPetersonsThreadsRestTrySpinAndEnter(t *testing.T) {
	r := scenario(t, "peterson", "")
	r.wantStates(Resting, Resting)
	r.until(A, engine.EventEnter).until(B, engine.EventRequest).wantStates(Inside, Trying)
	r.step(B, B, B, B, B, B).wantStates(Inside, Spinning)
	if hall := picture[Hall](r); r.cell("flag[1]").Value != "1" || hall.Actors[A].Room == nil || hall.Rooms[0].Overfull {
		t.Errorf("got %+v", hall)
	}
	r.until(A, engine.EventStore).until(B, engine.EventEnter).wantStates(Resting, Inside)
}

func TestARoomThatHoldsTooManyIsAnAlarm(t *testing.T) {
	r := scenario(t, "peterson", "-model tso").until(A, engine.EventEnter).until(B, engine.EventEnter)
	if !picture[Hall](r).Rooms[0].Overfull || !r.story.Pauses() || r.callout() != "crowded" {
		t.Errorf("got %+v", r.view())
	}
	if flag := r.cell("flag[0]"); flag.Value != "0" || flag.Copies[0].Kind != "buffered" || flag.Copies[0].Value != "1" {
		t.Errorf("got %+v", flag)
	}
}

func TestAStaleValueHangsUnderItsVariable(t *testing.T) {
	x := scenario(t, "store-buffering", "-model weak").step(A).drain(A).cell("x")
	if x.Value != "1" || len(x.Copies) != 1 || x.Copies[0].Text != "B may still read the stale value 0" {
		t.Errorf("got %+v", x)
	}
}

func TestATestAndSetThatFailsIsASpin(t *testing.T) {
	scenario(t, "tas-lock", "").until(A, engine.EventEnter).step(B, B, B, B).wantStates(Inside, Spinning)
}

func TestALoopThatReadsOneValueAndGetsOnIsNoSpin(t *testing.T) {
	pasted(t, `int n = 50, sum;
		void *f(void *arg) { int s = 0; for (int i = 0; i < n; i++) s += i; sum = s; return 0; }
		int main() { pthread_t t; pthread_create(&t, 0, f, 0); pthread_join(t, 0); }`).step(A, A, A, A, A).wantStates(Ready)
}

func TestFalseSharingIsBracketedUntilItIsPadded(t *testing.T) {
	slates := picture[Hall](scenario(t, "false-sharing", "").step(A, A, B, B, A, A)).Slates
	if len(slates) != 2 || slates[1].Line == nil || !strings.Contains(slates[1].Line.Text, "2 times") {
		t.Errorf("got %+v", slates)
	}
	if slates := picture[Hall](scenario(t, "false-sharing", "", "PADDED 0", "PADDED 1")).Slates; slates[0].Line != nil {
		t.Errorf("got %+v", slates[0].Line)
	}
}

func TestADeadlockShowsWhileOtherThreadsRunOn(t *testing.T) {
	r := pasted(t, `pthread_mutex_t a, b;
		void *ab(void *arg) { pthread_mutex_lock(&a); pthread_mutex_lock(&b); pthread_mutex_unlock(&b); pthread_mutex_unlock(&a); }
		void *ba(void *arg) { pthread_mutex_lock(&b); pthread_mutex_lock(&a); pthread_mutex_unlock(&a); pthread_mutex_unlock(&b); }
		void *tick(void *arg) { for (;;) { puts("tick"); sleep(1); } }
		int main() { pthread_t t; pthread_create(&t, 0, ab, 0); pthread_create(&t, 0, ba, 0); pthread_create(&t, 0, tick, 0); pthread_join(t, 0); }`)
	if waits := picture[Hall](r.step(A, B, A)).Waits; !slices.Equal(waits, []WaitFor{{From: A, To: B}}) || r.callout() != "" {
		t.Errorf("got %+v", waits)
	}
	r.step(B).until(C, engine.EventPrint).wantStates(Blocked, Blocked, Asleep)
	if lock := r.cell("a"); r.callout() != "deadlock" || lock.Holders.Threads[0] != A || lock.Waiters.Threads[0] != B {
		t.Errorf("got %+v with %q", lock, r.callout())
	}
}

func TestWaitingTwiceOnACountingSemaphoreIsNoDeadlock(t *testing.T) {
	r := pasted(t, `sem_t s;
		void *take(void *arg) { sem_wait(&s); sem_wait(&s); return 0; }
		void *give(void *arg) { for (volatile int i = 0; i < 9000; i++) sleep(1); sem_post(&s); return 0; }
		int main() { pthread_t a, b; sem_init(&s, 0, 1); pthread_create(&a, 0, take, 0); pthread_create(&b, 0, give, 0); pthread_join(a, 0); }`)
	if r.finish(A); r.callout() != "" {
		t.Errorf("got %+v", r.view().Callout)
	}
}

func TestPosesAreSpoken(t *testing.T) {
	r := program(t, "#include <molinete.h>\nint main() { show(\"<b>level\", 2); for (;;) park(); }", "", "")
	if deed := picture[Hall](r).Actors[0].Deed; deed == nil || deed.Text != "“<b>level 2”" {
		t.Errorf("got %+v", deed)
	}
}

const thousandThreads = `pthread_mutex_t m; long sum;
	void *work(void *arg) { pthread_mutex_lock(&m); sum += (long)arg; pthread_mutex_unlock(&m); return 0; }
	int main() { pthread_t t; for (long i = 0; i < 1000; i++) pthread_create(&t, 0, work, (void *)i); pthread_join(t, 0); }`

func TestOfAThousandThreadsThoseThatMatterAreDrawn(t *testing.T) {
	hall := picture[Hall](pasted(t, thousandThreads).step(500, 600, 900))
	holder, mover := hall.Actors[mostActors-1], hall.Actors[mostActors]
	if holder.ID != 500 || holder.Holds != 1 || mover.ID != 900 || hall.More != "990 more threads: 989 ready and 1 blocked" {
		t.Errorf("got %+v and %+v, with %q", holder, mover, hall.More)
	}
}
