package session

import (
	"slices"
	"strings"
	"testing"

	"molinete/internal/course"
	"molinete/internal/i18n"
	"molinete/internal/session/hardware"
	"molinete/internal/session/saved"
)

func TestAReaderCountsStepsAndCyclesFromWhatIsShown(t *testing.T) {
	d := openDesk(t, scenarioDocument(t, "garden"))
	d.expectNarration("To lose a visitor")
	expect(t, "the set-up", d.view().SetUp, d.view().Step)
	expect(t, "the cycles at the start", d.view().Machine.Cycles, 0)
	d.steps("AABBAABB")
	v := d.view()
	expect(t, "the cycles", v.Machine.Cycles, v.Machine.Cores[0].Cycles+v.Machine.Cores[1].Cycles)
	if first := v.Timeline.Chips[0].Title; !strings.HasPrefix(first, "Step 1,") {
		t.Errorf("the first step is %q", first)
	}
	if scene := encode(t, v.Scene); !strings.Contains(scene, `"step 8"`) {
		t.Errorf("the callout is not of step 8: %s", scene)
	}
}

func TestMainMemoryListsGlobalsThatShareAModifiedLine(t *testing.T) {
	d := openSource(t, `int flag[2], turn = 7;
void *a(void *p) { flag[0] = 1; return 0; }
void *b(void *p) { return 0; }`+twoThreads)
	d.expectNarration("main has started 2 threads")
	d.steps("A")
	want := []hardware.Cell{{Name: "flag[0]", Value: "0", Note: "out of date"}, {Name: "flag[1]", Value: "0"}, {Name: "turn", Value: "7"}}
	if got := d.view().Machine.Memory; !slices.Equal(got, want) {
		t.Errorf("main memory has %v", got)
	}
}

func TestThreadsAreNamedForTheirReader(t *testing.T) {
	const litmus = "X86 SB\n{ x=0; y=0; }\n P0 | P1 ;\n MOV [x],$1 | MOV [y],$1 ;\nexists (x=1)\n"
	for want, doc := range map[string]saved.Document{
		"Trabajador": scenarioDocument(t, "peterson"),
		"worker":     {Source: scenarioDocument(t, "peterson").Source},
		"P0":         {Source: litmus, Name: "SB.litmus"},
	} {
		expect(t, "the name of A", openDesk(t, doc).viewIn(i18n.Spanish).Threads[1].Name, want)
	}
	d := openDesk(t, saved.Document{Source: litmus})
	d.expectNarration("P0 is A, the next is B")
	d.steps("A")
	d.expectNarration("P0 stored 1")
}

func TestAForkedProcessIsToldAsOne(t *testing.T) {
	d := openSource(t, "#include <unistd.h>\n#include <sys/wait.h>\nint main(void) { if (fork()) wait(0); }")
	d.expectNarration("main has forked 1 child process.")
	d.steps("A")
	expect(t, "its name once it has ended", d.view().Threads[1].Name, "Child")
	d.steps("m")
	d.expectNarration("main collected the status of process A")
}

func TestAReadWriteLockIsToldAndDrawnAsALock(t *testing.T) {
	d := openSource(t, `pthread_rwlock_t rw = PTHREAD_RWLOCK_INITIALIZER;
void *a(void *p) { pthread_rwlock_rdlock(&rw); pthread_rwlock_unlock(&rw); return 0; }
void *b(void *p) { pthread_rwlock_wrlock(&rw); pthread_rwlock_unlock(&rw); return 0; }`+twoThreads)
	d.steps("A")
	d.expectNarration("locked rw to read")
	if scene := encode(t, d.view().Scene); !strings.Contains(scene, `"kind":"lock"`) {
		t.Errorf("no lock in %s", scene)
	}
	d.steps("AB")
	d.expectNarration("locked rw to write")
}

func TestAnOpeningCommentIsTranslatedWhileTheSourceHasIt(t *testing.T) {
	doc := scenarioDocument(t, "never-lock")
	program, _, _ := (&Host{ScenarioOf: course.ScenarioOf}).Compile(doc)
	expect(t, "in English", program.about(i18n.English), "Mutual exclusion alone is easy: let nobody in. A lock must also make progress.")
	expect(t, "in Spanish", strings.HasPrefix(program.about(i18n.Spanish), "La exclusión mutua sola"), true)
	_, doc.Source, _ = strings.Cut(doc.Source, "\n")
	program, _, _ = (&Host{ScenarioOf: course.ScenarioOf}).Compile(doc)
	expect(t, "once it is cut", program.about(i18n.Spanish), "")

	doc = scenarioDocument(t, "garden")
	_, doc.Source, _ = strings.Cut(doc.Source, "\n")
	openDesk(t, doc).expectNarration("main has started 2 threads")
}

func TestACallIsToldWithWhatItIsFor(t *testing.T) {
	d := openSource(t, `#include <unistd.h>
#include <molinete.h>
int main(void) { int fd[2]; pipe(fd); possible(fd[0] == 3, "first"); possible(fd[0] == 4, "second"); }`)
	for _, want := range []string{"one end to read", "found it true", "found it false"} {
		d.steps("m")
		d.expectNarration(want)
	}
}
