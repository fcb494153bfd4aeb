// Package randprog writes small random concurrent programs, for the property tests of the checker and the optimiser.
// Their values are bounded, so their state spaces are finite even when they loop for ever, but for one counter that is
// only printed.
package randprog

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Style says what a program may use.
type Style struct {
	// Disciplined keeps most accesses under a lock, or atomic and seq_cst, so that many programs are race-free.
	Disciplined bool
	// Library adds random numbers, clocks, printing, structs, pointers as bytes, barriers, pipes and processes.
	Library bool
	// Rules adds regions, and rules about them and the globals.
	Rules bool
	// Prints adds prints between the statements.
	Prints bool
}

type writer struct {
	*rand.Rand
	Style
	kinds    []func(depth int) string // the kinds of statement that this program draws from
	endless  bool
	twins    bool // the first and the last of three threads are equal, for symmetry reduction
	usesPipe bool
	open     []string // the regions that are being written
}

const prelude = `#include <assert.h>
#include <molinete.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
volatile int x, y = 1, z;
int own[4];
atomic_int a;
int *volatile box;
pthread_mutex_t m[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
pthread_cond_t c = PTHREAD_COND_INITIALIZER;
pthread_rwlock_t rw = PTHREAD_RWLOCK_INITIALIZER;
pthread_spinlock_t sl;
sem_t s;
`

// Write gives the program of a seed.
func Write(seed uint64, style Style) string {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 7)), Style: style}
	w.endless = !style.Disciplined && w.IntN(3) == 0
	kinds := []func(int) string{w.locked, w.atomic, w.condition, w.semaphore, w.quiet, w.private, w.otherLock}
	if !style.Disciplined {
		kinds = append(kinds, w.plain, w.spin, w.section, w.branch, w.hardware, w.heap, w.plain, w.spin, w.section)
		w.kinds = append(w.kinds, w.plain)
	}
	for range 2 + w.IntN(3) {
		w.kinds = append(w.kinds, kinds[w.IntN(len(kinds))])
	}
	if style.Library {
		library := w.libraryKinds()
		w.kinds = w.kinds[:1+w.IntN(2)]
		for range 1 + w.IntN(3) {
			w.kinds = append(w.kinds, library[w.IntN(len(library))])
		}
	}
	threads, bodies := 2+w.IntN(4)/3, 1+w.IntN(3)
	if w.twins = style.Library && w.IntN(4) == 0; w.twins {
		threads, bodies = 3, 2
	}
	var text strings.Builder
	if text.WriteString(prelude); style.Library {
		text.WriteString(libraryPrelude)
	}
	if style.Rules {
		text.WriteString(placesPrelude + w.rules())
	}
	if style.Prints {
		text.WriteString("#include <stdio.h>\n")
	}
	for i := range bodies {
		body := w.block(1+w.IntN(5-threads), 2)
		if style.Library { // more statements, and what they read shows in the report
			body += w.block(1+w.IntN(2), 1) + w.pick("", "own[me] = r;\n", fmt.Sprintf("possible(r == 1, \"read by f%d\");\n", i))
		}
		if w.twins && i == 0 { // short, and with no use of the thread's number
			body = w.pick(w.locked(0), w.plain(0), w.semaphore(0))
		}
		if w.twins && i == 1 && w.IntN(3) == 0 {
			body = "for (;;) puts(\"tick\");\n"
		} else if w.endless && w.IntN(4) > 0 {
			body = "for (;;) {\n" + w.pick("", "noncritical();\n") + body + "}\n"
		}
		fmt.Fprintf(&text, "void *f%d(void *arg) {\nint me = (long)arg, r = 0;\n%sreturn %s;\n}\n", i, body, w.result())
	}
	if style.Library {
		return text.String() + w.libraryMain(threads, bodies)
	}
	return text.String() + w.main(threads, bodies)
}

func (w *writer) main(threads, bodies int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "int main(void) {\nint me = 3, r = 0;\npthread_t t[3];\nsem_init(&s, 0, %d);\n", w.IntN(3))
	numbered := w.IntN(2)
	for i := range threads {
		text.WriteString(w.seldom("set_priority(1);\n") + w.seldom(w.statement(0)))
		fmt.Fprintf(&text, "pthread_create(&t[%d], 0, f%d, (void *)%d);\n", i, i%bodies, i*numbered)
	}
	for i := range threads {
		if text.WriteString(w.seldom(w.statement(1))); w.IntN(12) > 0 {
			fmt.Fprintf(&text, "pthread_join(t[%d], 0);\n", i)
		}
	}
	return text.String() + w.pick("", "possible(x == y, \"equal\");\n", "assert(x != 2 || z != 1);\n") + "return 0;\n}\n"
}

func (w *writer) result() string {
	if w.Library {
		return w.pick("0", "0", "0", "(void *)(long)r", "\"failed\"")
	}
	return "0"
}

func (w *writer) pick(texts ...string) string { return texts[w.IntN(len(texts))] }

func (w *writer) seldom(text string) string {
	if w.IntN(10) == 0 {
		return text
	}
	return ""
}

func (w *writer) variable() string { return w.pick("x", "x", "y", "z") }
func (w *writer) value() string    { return w.pick("0", "1", "2", "r", "me % 3") }
func (w *writer) test() string     { return w.variable() + w.pick(" == ", " != ") + w.value() }

func (w *writer) statement(depth int) string {
	statement := func() string { return w.kinds[w.IntN(len(w.kinds))](depth) }
	switch {
	case w.Rules && w.IntN(2) == 0:
		return w.region(statement)
	case w.Prints:
		return w.text() + statement() + w.text()
	default:
		return statement()
	}
}

func (w *writer) text() string {
	return w.pick("", "", "", `printf("a");`, `printf("ab");`, `puts("b");`, `printf("%d", r);`, `printf("%d", me);`, `putchar('0' + x);`,
		`fputs("e", stderr);`, w.seldom(`write(1, "w", 1);`), w.seldom(`if (r == 1) _exit(0);`))
}

func (w *writer) block(statements, depth int) string {
	var text strings.Builder
	for i := 0; i < statements && depth > 0; i++ {
		text.WriteString(w.statement(depth - 1))
	}
	return text.String()
}

func (w *writer) plain(int) string {
	v := w.variable()
	return w.pick(v+" = "+w.value(), v+" = "+w.value(), "r = "+v, v+" = ("+w.variable()+" + 1) % 3", "own[me] = "+v) + ";\n"
}

func (w *writer) private(int) string {
	return w.pick("own[me] = r;\n", "own[me] = 1 - own[me];\n", "r = own[me] != 0;\n", "own[me] = 1; own[me] = 0;\n")
}

func (w *writer) branch(depth int) string {
	return w.pick("if ("+w.test()+") {\n"+w.block(1, depth)+"}\n", "assert("+w.test()+" || "+w.test()+");\n",
		"possible("+w.test()+", \"seen\");\n")
}

func (w *writer) spin(int) string {
	return "while (" + w.test() + w.pick("", " && "+w.test(), " && "+w.test(), " || "+w.test()) + ") {" +
		w.seldom("sched_yield();") + w.seldom("z = 1;") + "}\n"
}

func (w *writer) locked(depth int) string {
	lock := w.pick("&m[0]", "&m[0]", "&m[0]", "&m[1]", "&m[me % 2]")
	body := w.plain(0) + w.block(w.IntN(2), depth) + "pthread_mutex_unlock(" + lock + ");\n"
	if w.IntN(6) == 0 {
		return "if (pthread_mutex_trylock(" + lock + ") == 0) {\n" + body + "} else r = 2;\n"
	}
	return "pthread_mutex_lock(" + lock + ");\n" + body
}

func (w *writer) otherLock(depth int) string {
	body := w.plain(0) + w.block(w.IntN(2), depth)
	timed := "{ struct timespec when = {0}; "
	return w.pick(
		"pthread_rwlock_"+w.pick("rdlock", "rdlock", "wrlock")+"(&rw);\n"+body+"pthread_rwlock_unlock(&rw);\n",
		"pthread_rwlock_rdlock(&rw);\nown[me] = "+w.variable()+";\npthread_rwlock_unlock(&rw);\n",
		"pthread_spin_lock(&sl);\n"+body+"pthread_spin_unlock(&sl);\n",
		timed+"if (pthread_mutex_timedlock(&m[0], &when) == 0) {\n"+body+"pthread_mutex_unlock(&m[0]); } else own[me] = 2; }\n",
		timed+"pthread_mutex_lock(&m[0]); own[me] = !pthread_cond_timedwait(&c, &m[0], &when); pthread_mutex_unlock(&m[0]); }\n",
	)
}

func (w *writer) condition(int) string {
	wake := w.pick("pthread_cond_signal(&c);\n", "pthread_cond_broadcast(&c);\n")
	body := w.pick(w.pick("if", "while")+" ("+w.test()+") pthread_cond_wait(&c, &m[0]);\n", w.plain(0)+wake)
	return "pthread_mutex_lock(&m[0]);\n" + body + "pthread_mutex_unlock(&m[0]);\n" + w.seldom(wake)
}

func (w *writer) semaphore(depth int) string {
	paired := "sem_wait(&s);\n" + w.block(1, depth) + w.plain(0) + "sem_post(&s);\n"
	if w.endless {
		return w.pick(paired, paired, "sem_wait(&s);\n")
	}
	return w.pick(paired, paired, "sem_wait(&s);\n", "sem_post(&s);\n", "r = sem_trywait(&s) == 0;\n")
}

func (w *writer) atomic(int) string {
	texts := []string{"a = " + w.value(), "own[me] = a", "r = atomic_exchange(&a, " + w.value() + ")", "if (a) " + w.plain(0)}
	if !w.Disciplined {
		texts = append(texts, "atomic_store_explicit(&a, 1, memory_order_release)", "r = atomic_load_explicit(&a, memory_order_acquire)",
			"atomic_store_explicit(&a, 2, memory_order_relaxed)", "atomic_thread_fence(memory_order_release)")
	}
	return w.pick(texts...) + ";\n"
}

func (w *writer) quiet(int) string {
	return w.pick("r = choose(2);\n", "sched_yield();\n", "usleep(1);\n", "show(\"pose\", r);\n", "mfence();\n")
}

func (w *writer) hardware(depth int) string {
	v := "&" + w.variable()
	return w.pick("r = test_and_set("+v+");\n", "r = compare_and_swap("+v+", 0, 2);\n", "mfence();\n",
		"r = store_conditional("+v+", (load_linked("+v+") + 1) % 3);\n", "futex_wait("+v+", 0);\n", "futex_wake("+v+");\n",
		"disable_interrupts();\n"+w.block(1, depth)+w.plain(0)+"enable_interrupts();\n")
}

func (w *writer) heap(int) string {
	if w.endless {
		return "{ int local = r; box = &local; r = *box; box = 0; }\n"
	}
	return w.pick("box = malloc(sizeof(int));\n", "box = malloc(sizeof(int));\n", "if (box) *box = 1;\n", "if (box) r = *box;\n",
		"free(box); box = 0;\n")
}

func (w *writer) section(depth int) string {
	locks := [][2]string{
		{"", ""},
		{"while (test_and_set(&z)) {}\n", "z = 0;\n"},
		{"pthread_mutex_lock(&m[0]);\n", "pthread_mutex_unlock(&m[0]);\n"},
		{"sem_wait(&s);\n", "sem_post(&s);\n"},
		{"while (x != me % 2) {}\n", "x = 1 - me % 2;\n"},
		{"own[me] = 1; x = 1 - me; while (own[me ^ 1] && x == 1 - me) {}\n", "own[me] = 0;\n"},
		{"own[me] = 1; while (own[me ^ 1]) { own[me] = 0; own[me] = 1; }\n", "own[me] = 0;\n"},
		{w.spin(0), w.plain(0)},
	}
	lock := locks[w.IntN(len(locks))]
	return w.pick("cs_request();\n", "cs_request();\n", "") + lock[0] + w.pick("cs_enter(0);\n", "cs_enter(0);\n", "cs_share(0);\n") +
		w.block(w.IntN(2), depth) + "cs_leave(0);\n" + lock[1]
}
