package randprog

// Statements that use the C library: random numbers, clocks, text, the heap, pipes and other threads' handles.

import (
	"fmt"
	"strings"
)

const libraryPrelude = `#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
struct item { int payload, ready, slots[2]; struct item *next; } item, *volatile list;
int noise, meals, ends[2], *mapped;
long stamp;
char text[4];
unsigned char bytes[8];
pthread_t t[3];
pthread_barrier_t gate;
int twice(int n) { return 2 * n; }
void *helper(void *arg) { z = 2; return arg; }
`

func (w *writer) libraryKinds() []func(int) string {
	return []func(int) string{w.random, w.random, w.clock, w.print, w.delay, w.record, w.asBytes, w.barrier, w.pipe, w.handles, w.resetLock}
}

func (w *writer) random(depth int) string {
	return w.pick(
		"r = rand() % 2;\n", w.variable()+" = rand() % 2;\n", "if (rand() % 3 == 0) {\n"+w.plain(0)+w.block(w.IntN(2), depth)+"}\n",
		"usleep(rand() % 1000);\n", "printf(\"%d\\n\", twice(rand()));\n", "noise = rand();\n", "printf(\"%d\\n\", noise);\n",
		"do r = rand() % 2; while (r == "+w.variable()+");\n", "while ("+w.test()+") noise = rand();\n", "while ("+w.test()+") usleep(rand());\n",
		"item.payload = rand();\n", "own[rand() % 2] = 1;\n", "srand(me % 2);\n", "{ unsigned seed = me; r = rand_r(&seed) % 2; }\n",
		"text[rand() % 3] = 'a' + rand() % 2;\n", w.pick("r = noise % 2;\n", "r = item.payload > 0;\n", "r = twice(rand() % 2);\n"),
	)
}

func (w *writer) clock(int) string {
	return w.pick(
		"stamp = time(0);\n", "printf(\"%ld\\n\", stamp);\n", "srand(time(0));\n", "while ("+w.test()+") stamp = clock();\n",
		"{ struct timeval now; gettimeofday(&now, 0); printf(\"%ld\\n\", now.tv_usec); }\n",
		"{ struct timespec now; clock_gettime(CLOCK_REALTIME, &now); now.tv_sec++; r = sem_timedwait(&s, &now) == 0; if (r) sem_post(&s); }\n",
		w.pick("time(&stamp);\n", "sleep(1);\n", "r = stamp % 2;\n"),
	)
}

func (w *writer) print(int) string {
	return w.pick(
		"puts(\"tick\");\n", "printf(\"%d\\n\", "+w.variable()+");\n", "printf(\"%d\\n\", meals++);\n", "while ("+w.test()+") puts(\"waiting\");\n",
		"sprintf(text, \"%d\", r);\n", "printf(\"%s\\n\", text);\n", "strcpy(text, \"ab\");\n", "r = strlen(text) % 3;\n", "r = atoi(text) % 3;\n",
		"while ("+w.test()+") meals++;\n", "sscanf(\"1\", \"%d\", &own[me]);\n",
	)
}

func (w *writer) delay(int) string {
	return w.pick(
		"for (int i = 0; i < 9; i++) {}\n", "for (volatile int i = 0; i < 3; i++) {}\n", "for (r = 0; r < 2; r++) {}\n",
		"for (int i = 0; i < rand() % 3; i++) {}\n", "for (int i = 0; i < "+w.variable()+"; i++) {}\n", "for (int i = r; i != 2; i++) {}\n",
		"{ int i = 3; while (i--) {} r = i + 1; }\n",
	)
}

func (w *writer) record(int) string {
	texts := []string{
		"item.ready = 1;\n", "r = item.ready;\n", "item.slots[r] = 1;\n", "printf(\"%d\\n\", item.payload);\n",
		"{ struct item copy = item; r = copy.ready; }\n", "{ struct item fresh = {rand(), 1}; item = fresh; }\n", "memset(&item, 0, 8);\n",
	}
	if !w.endless {
		texts = append(texts, "{ struct item *n = calloc(1, sizeof *n); n->payload = rand(); n->next = list; list = n; }\n",
			"{ struct item *n = list; if (n) { list = n->next; printf(\"%d\\n\", n->payload); free(n); } }\n",
			"if (list) list->ready = 1;\n", "box = realloc(box, 8);\n")
	}
	return w.pick(texts...)
}

func (w *writer) asBytes(int) string {
	object := w.pick("&own[me]", "&local", "&local")
	if !w.endless {
		object = w.pick(object, "calloc(1, 4)")
	}
	send := w.pick("for (int i = 0; i < 8; i++) bytes[i] = ((unsigned char *)&p)[i];", "memcpy(bytes, &p, 8);")
	locked := func(body string) string {
		return "pthread_mutex_lock(&m[1]); " + body + " pthread_mutex_unlock(&m[1]);"
	}
	return w.pick(
		"{ int local = 0, *p = "+object+"; "+locked(send)+" r = *p; "+w.pick("", locked("memset(bytes, 0, 8);"))+" }\n",
		"{ int *p; "+locked("memcpy(&p, bytes, 8); if (p) *p = 1;")+" }\n",
		"{ int local = 0; stamp = (intptr_t)&local; r = local; stamp = 0; }\n",
	)
}

func (w *writer) barrier(int) string {
	return w.pick("pthread_barrier_wait(&gate);\n", "r = pthread_barrier_wait(&gate) != 0;\n")
}

func (w *writer) pipe(int) string {
	w.usesPipe = true
	send, receive := "write(ends[1], &r, sizeof r);\n", "read(ends[0], &r, sizeof r);\n"
	texts := []string{send + receive, receive, "*mapped = r;\n", "r = *mapped;\n", "while (*mapped == r) {}\n"}
	if !w.endless {
		texts = append(texts, send, send, "close(ends[1]);\n", "{ int n = rand(); write(ends[1], &n, 1); }\n")
	}
	return w.pick(texts...)
}

// resetLock uses a lock that some threads set up again first.
func (w *writer) resetLock(int) string {
	lock := [][3]string{
		{"pthread_spin_init(&sl, 0);", "pthread_spin_lock(&sl);", "pthread_spin_unlock(&sl);"},
		{"pthread_rwlock_init(&rw, 0);", "pthread_rwlock_wrlock(&rw);", "pthread_rwlock_unlock(&rw);"},
		{"*(int *)&m[1] = 0;", "pthread_mutex_lock(&m[1]);", "pthread_mutex_unlock(&m[1]);"},
	}[w.IntN(3)]
	return w.pick("", "if (me) ") + lock[0] + "\n" + lock[1] + " own[3] = (own[3] + 1) % 3; " + lock[2] + "\n"
}

func (w *writer) handles(int) string {
	other := fmt.Sprint(w.IntN(2))
	texts := []string{
		"if (x) pthread_detach(t[" + other + "]);\n", "pthread_detach(pthread_self());\n", "unpark(" + other + " + 1);\n", "park();\n",
		"if (" + w.test() + ") exit(0);\n", "sem_init(&s, 0, 1);\n",
		"r = thread_id() % 3;\n", "if (y == 0) pthread_cancel(t[" + other + "]);\n", "{ int value; sem_getvalue(&s, &value); r = value % 3; }\n",
	}
	if !w.endless {
		texts = append(texts, "{ pthread_t u; pthread_create(&u, 0, helper, 0); "+w.pick("", "pthread_join(u, 0);")+" }\n")
	}
	return w.pick(texts...)
}

// libraryMain starts threads or processes, and does more than the plain one while it waits for them.
func (w *writer) libraryMain(threads, bodies int) string {
	extras := []string{w.statement(1), w.statement(1)}
	var text strings.Builder
	fmt.Fprintf(&text, "int main(void) {\nint me = 3, r = 0;\nvoid *result;\nsem_init(&s, 0, %d);\npthread_barrier_init(&gate, 0, 2);\n", w.IntN(3))
	forks, numbered, holds := w.IntN(6) == 0, w.IntN(2), w.IntN(8) == 0
	if w.twins {
		forks, numbered, holds = false, 0, w.IntN(3) == 0
	}
	if forks || w.usesPipe {
		text.WriteString("pipe(ends);\nmapped = mmap(0, 4, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);\n")
	}
	if holds {
		text.WriteString("pthread_mutex_lock(&m[0]);\n")
	}
	for i := range threads {
		if forks {
			fmt.Fprintf(&text, "if (fork() == 0) %s(f%d((void *)%d) != 0);\n", w.pick("exit", "_exit"), i%bodies, i*numbered)
		} else {
			fmt.Fprintf(&text, "pthread_create(&t[%d], 0, f%d, (void *)%d);\n", i, i%bodies, i*numbered)
		}
	}
	text.WriteString(w.seldom(extras[0]))
	for i := range threads {
		wait := fmt.Sprintf("pthread_join(t[%d], &result);\n", i) + w.pick("", "", "if (result) return 1;\n")
		if forks {
			wait = "wait(&r);\nr = r != 0;\n" + w.seldom("x = r;\n")
		}
		text.WriteString(w.pick(wait, wait, wait, wait+"puts(\"joined\");\n") + w.seldom(extras[1]))
	}
	return text.String() + w.pick("", "possible(x == y, \"equal\");\n", "assert(x != 2 || z != 1);\n") + "return 0;\n}\n"
}
