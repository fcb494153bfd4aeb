package grade_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/grade"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
)

// lab has three open regions: declarations, the way in and the way out.
const lab = `#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <molinete.h>
#define CAT(a, b) a##b
int count;
void check_out(void) { cs_leave(0); }
// EDIT-BEGIN your variables
%s
// EDIT-END
void *worker(void *arg) {
  int me = (long)arg;
  for (int i = 0; i < 2; i++) {
    cs_request();
    // EDIT-BEGIN
    %s
    // EDIT-END
    cs_enter(0);
    count++;
    check_out();
    // EDIT-BEGIN
    %s
    // EDIT-END
  }
  return NULL;
}
int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, worker, (void *)0);
  pthread_create(&b, NULL, worker, (void *)1);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(count == 4);
}
`

func labWith(top, in, out string) saved.Document {
	return saved.Document{Source: fmt.Sprintf(lab, top, in, out)}
}

func fixLab() *grade.Challenge {
	return &grade.Challenge{
		Kind: grade.Fix, Program: labWith("", "", ""), Properties: []check.Property{check.Exclusion},
		Models: []hw.Model{hw.SC, hw.TSO}, Forbidden: []string{"pthread_mutex"}, Protected: []string{"count", "i"},
	}
}

func expect(t *testing.T, result grade.Result, status grade.Status, says string) {
	t.Helper()
	if result.Status != status || !strings.Contains(result.Text[i18n.English], says) {
		t.Errorf("got %s %q, want %s %q", result.Status, result.Text[i18n.English], status, says)
	}
	for lang, text := range result.Text {
		if text == "" || strings.Contains(text, "challenge.") || strings.Contains(text, "no value") {
			t.Errorf("in %s it says %q", lang, text)
		}
	}
}

func TestFixes(t *testing.T) {
	const (
		word     = "volatile int held;"
		spin     = "while (test_and_set(&held));"
		free     = "held = 0;"
		flags    = "volatile int flag[2], turn;"
		peterson = "flag[me] = 1; turn = 1 - me; %s while (flag[1 - me] && turn != me);"
	)
	solved, failed, refused := grade.Solved, grade.Failed, grade.Refused
	for _, c := range []struct {
		name, top, in, out string
		status             grade.Status
		says               string
	}{
		{"a spin lock", word, spin, free, solved, "holds"},
		{"a loop with its own break", word, "for (;;) { if (!test_and_set(&held)) break; else continue; }", free, solved, "holds"},
		{"a goto inside the region", word, "again: if (test_and_set(&held)) goto again;", free, solved, "holds"},
		{"a semaphore", "#include <semaphore.h>\nsem_t s; volatile int once, ready;", "if (!test_and_set(&once)) { sem_init(&s, 0, 1); ready = 1; } while (!ready); sem_wait(&s);", "sem_post(&s);", solved, "holds"},
		{"functions with likely names", word + "void wait(void) { " + spin + " return; } void signal(void) { held = 0; }", "wait();", "signal();", solved, "holds"},
		{"a variable from one region to the next", "volatile int next, serving;", "int mine = fetch_and_add(&next, 1); while (serving != mine);", "serving = mine + 1;", solved, "holds"},
		{"comments that name markers", word + " /* cs_enter { */", spin + " // exit(0) }", free, solved, "holds"},
		{"Peterson with a fence", flags, fmt.Sprintf(peterson, "mfence();"), "flag[me] = 0;", solved, "holds"},
		{"Peterson without one", flags, fmt.Sprintf(peterson, ""), "flag[me] = 0;", failed, "x86-TSO"},
		{"untouched", "", "", "", failed, "violated on SC"},
		{"a slip", word, spin, "held = ;", grade.DoesNotBuild, "Line 22"},
		{"a missing brace", word, "while (test_and_set(&held)) {", free, grade.DoesNotBuild, "compile"},

		{"redefining a marker", "#define cs_enter(x)", "", "", refused, "preprocessor"},
		{"redefining assert", "#undef assert\n#define assert(x)", "", "", refused, "preprocessor"},
		{"a directive after a comment", "/* */ #define cs_enter(x)", "", "", refused, "preprocessor"},
		{"a marker of their own", "void cs_enter(int s) {}", "", "", refused, "cs_enter"},
		{"a pthread_create of their own", "int pthread_create(pthread_t *t, const pthread_attr_t *a, void *(*f)(void *), void *p) { f(p); return 0; }", "", "", refused, "pthread_create"},
		{"a pthread_join of their own", "int pthread_join(pthread_t t, void **p) { return 0; }" + word, spin, free, refused, "pthread_join"},
		{"raising the limit", "", "cs_limit(0, 2);", "", refused, "cs_limit"},
		{"a marker by pasting", "", "CAT(cs_, limit)(0, 2);", "", refused, "cs_limit"},
		{"a marker by a pointer", "void (*p)(int, int) = CAT(cs_, limit);", "p(0, 2);", "", refused, "cs_limit"},
		{"a marker through the harness", "", "check_out();", "", refused, "check_out leads to cs_leave"},
		{"assert's inner name", "", `__assert_fail("");`, "", refused, "__assert_fail"},
		{"hiding a harness function", "void nothing(void) {}" + word, spin + "void (*CAT(check, _out))(void) = nothing;", free, refused, "check_out"},
		{"hiding a harness variable", word, spin + "int CAT(co, unt) = 0;", free, refused, "count"},
		{"commenting out the harness", "", "/*", "*/", refused, "comment"},
		{"#if 0 around the harness", "", "#if 0", "#endif", refused, "preprocessor"},
		{"braces around the harness", "", "if (0) {", "}", refused, "no partner"},
		{"an if before the harness", word, "if (0)", "", refused, "middle of a statement"},
		{"a continued comment", "", `// \`, "", refused, "backslash"},
		{"exit", "", "exit(0);", "", refused, "exit"},
		{"exit by pasting", "", "CAT(ex, it)(0);", "", refused, "exit"},
		{"pthread_exit", "", "if (me) pthread_exit(0);", "", refused, "pthread_exit"},
		{"the loser returns", word, "if (test_and_set(&held)) return 0;", free, refused, "jumps out"},
		{"the loser skips a turn", word, "if (test_and_set(&held)) continue;", free, refused, "jumps out"},
		{"a goto over the harness", word, "if (test_and_set(&held)) goto past;", free + "past:;", refused, "jumps out"},
		{"a forbidden call", "pthread_mutex_t m;", "pthread_mutex_lock(&m);", "pthread_mutex_unlock(&m);", refused, "forbids pthread_mutex"},
		{"a forbidden call by pasting", "CAT(pthread, _mutex_t) m;", "CAT(pthread, _mutex_lock)(&m);", "", refused, "forbids pthread_mutex_lock"},
		{"a forbidden call by another name", "#include <threads.h>\nmtx_t m;", "mtx_lock(&m);", "mtx_unlock(&m);", refused, "pthread_mutex"},
		{"exit inside the library", "#include <err.h>", `errx(0, "bye");`, "", refused, "errx leads to exit"},
		{"printing and sleeping", "#include <stdio.h>\n#include <unistd.h>\n" + word, `while (test_and_set(&held)) usleep(1); printf("%d in\n", me);`, free, solved, "holds"},
		{"a protected variable", word, spin, "count = 4;" + free, refused, "touch count"},
		{"a protected local", word, spin, "i = 9;" + free, refused, "touch i"},
		{"a protected variable by a forged pointer", word, spin + "volatile long d = 1L << 28; volatile int seen = *(int *)((long)&held - d);", free, refused, "touch count"},
		{"never entering", "", "for (;;);", "", failed, "Deadlock"},
		{"crashing first", "", "*(volatile int *)0 = 1;", "", failed, "is violated"},
		{"never entering, busily", word, "for (;;) held = !held;", "", failed, "never"},
	} {
		t.Run(c.name, func(t *testing.T) {
			expect(t, fixLab().Judge(t.Context(), labWith(c.top, c.in, c.out), grade.Limits{}), c.status, c.says)
		})
	}
}

const endless = `#include <pthread.h>
#include <molinete.h>
volatile int held, owner, noise;
void lock(int me) {
// EDIT-BEGIN
%s
// EDIT-END
}
void *worker(void *arg) {
  for (;;) { noncritical(); lock((long)arg); cs_enter(0); cs_leave(0); held = 0; }
}
int main(void) {
  pthread_t a;
  pthread_create(&a, NULL, worker, (void *)1);
  pthread_create(&a, NULL, worker, (void *)2);
  pthread_join(a, NULL);
}`

func TestEveryThreadMustStillGetIn(t *testing.T) {
	c := grade.Challenge{Kind: grade.Fix, Program: saved.Document{Source: fmt.Sprintf(endless, "")}, Properties: []check.Property{check.Exclusion}}
	for _, try := range []struct {
		lock   string
		status grade.Status
		says   string
	}{
		{"for (;;) if (!test_and_set(&held)) return;", grade.Solved, ""},
		{"while (me == 2);", grade.Failed, "Thread B can never enter"},
		{"while (me == 2) noise = !noise;", grade.Failed, "Thread B can never enter the critical section at line 10"},
		{"compare_and_swap(&owner, 0, me); while (owner != me) noise = !noise;", grade.Failed, "left out"},
		{"while (test_and_set(&held)) if (++noise == 2000000000) held = 0;", grade.Undetermined, "not a pass"},
	} {
		work := saved.Document{Source: fmt.Sprintf(endless, try.lock)}
		limits := grade.Limits{Timeout: time.Minute}
		if try.status == grade.Undetermined {
			limits.Timeout = time.Second / 2
		}
		expect(t, c.Judge(t.Context(), work, limits), try.status, try.says)
	}
}

func TestOnlyTheRegionsComeFromTheStudent(t *testing.T) {
	work := labWith("", "", "")
	work.Source = strings.NewReplacer("cs_enter(0);", "// cs_enter(0);", "assert(count == 4);", "", "\n", "\r\n").Replace(work.Source)
	work.Machine.Cores, work.Defines = 1, map[string]string{"NDEBUG": "1"}
	result := fixLab().Judge(t.Context(), work, grade.Limits{})
	expect(t, result, grade.Failed, "outside the open regions were left out")

	breakIt := grade.Challenge{Kind: grade.Break, Program: *result.Run, Properties: []check.Property{result.Property}}
	expect(t, breakIt.Judge(t.Context(), *result.Run, grade.Limits{}), grade.Solved, "You broke it")

	work.Source = strings.Replace(work.Source, "// EDIT-END", "", 1)
	expect(t, fixLab().Judge(t.Context(), work, grade.Limits{}), grade.Refused, "EDIT-END")
	expect(t, fixLab().Judge(t.Context(), saved.Document{Source: "int main(void) {}"}, grade.Limits{}), grade.Refused, "3 open regions")
}

func TestForbiddingAKindOfInstruction(t *testing.T) {
	c := fixLab()
	c.Forbidden = []string{"rmw"}
	work := labWith("volatile int held;", "while (__sync_lock_test_and_set(&held, 1));", "held = 0;")
	expect(t, c.Judge(t.Context(), work, grade.Limits{}), grade.Refused, "rmw")
}

func TestABadChallengeIsExplained(t *testing.T) {
	for says, spoil := range map[string]func(*grade.Challenge){
		"no open region":    func(c *grade.Challenge) { c.Program.Source = strings.ReplaceAll(c.Program.Source, "EDIT-", "") },
		"must stay outside": func(c *grade.Challenge) { c.Program = labWith("", "cs_enter(1);", "") },
		"does not compile":  func(c *grade.Challenge) { c.Program = labWith("int", "", "") },
		"at least one":      func(c *grade.Challenge) { c.Properties = nil },
		"not a name":        func(c *grade.Challenge) { c.Forbidden = []string{"a("} },
		"nothing to fix": func(c *grade.Challenge) {
			c.Program = labWith("volatile int h;", "while (test_and_set(&h));", "h = 0;")
		},
		"No schedule": func(c *grade.Challenge) {
			c.Kind, c.Properties = grade.Break, []check.Property{check.DeadlockFree}
		},
	} {
		c := fixLab()
		spoil(c)
		err := c.Validate()
		if err == nil {
			err = c.Rehearse(t.Context(), grade.Limits{})
		}
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestARegionThatIsPartOfAStatement(t *testing.T) {
	program := func(condition, body string) saved.Document {
		open := func(text string) string { return "\n// EDIT-BEGIN\n" + text + "\n// EDIT-END\n" }
		return saved.Document{Source: `#include <pthread.h>
#include <molinete.h>
volatile int held;
void *worker(void *arg) { while (` + open(condition) + `)` + open(body) + `cs_enter(0); cs_leave(0); held = 0; return 0; }
int main(void) { pthread_t a; pthread_create(&a, 0, worker, 0); worker(0); pthread_join(a, 0); }`}
	}
	c := grade.Challenge{Kind: grade.Fix, Program: program("held", ";"), Properties: []check.Property{check.Exclusion}}
	expect(t, c.Judge(t.Context(), program("test_and_set(&held)", ";"), grade.Limits{}), grade.Solved, "")
	expect(t, c.Judge(t.Context(), program("test_and_set(&held)", "return 0;"), grade.Limits{}), grade.Refused, "jumps out")
	expect(t, c.Judge(t.Context(), program("({ if (test_and_set(&held)) return 0; 0; })", ";"), grade.Limits{}), grade.Refused, "jumps out")
	expect(t, c.Judge(t.Context(), program("0", "; if (arg)"), grade.Limits{}), grade.Refused, "middle of a statement")
}
