package browsertest_test

import (
	"strings"
	"testing"

	"molinete/internal/browsertest"
)

func TestFencesAreFoundAndAdded(t *testing.T) {
	tab := browsertest.Start(t, "-check-time", "200s").Open("/play/peterson?lang=es")
	tab.Wait(".scrubber[data-step]")
	tab.Click("#check")
	waitVerdict(tab, "exclusion", "sc", "holds")
	tab.Click(cell("exclusion", "tso") + `[data-tone="violated"]`)
	tab.Click(`[data-act="fences"]`)
	tab.WaitCount(".fence", 1)
	tab.WaitText(".fence", "mfence()")
	tab.WaitText(".fence", "turn = ")
	tab.Screenshot("check-fences")
	tab.Click(`[data-act="add-fences"]`)
	waitVerdict(tab, "exclusion", "tso", "holds")
	waitVerdict(tab, "exclusion", "pso", "violated")
	tab.Click("#edit")
	tab.WaitText(sourceEditor, "mfence();")
}

func TestAProgramTooLargeToCheckIsBlamedAndShrunk(t *testing.T) {
	tab := pasteAndCheck(browsertest.Start(t), "/play?lang=es", hugeProgram)
	tab.Click(cell("deadlock-free", "sc"))
	tab.WaitText(".remedy", "ROUNDS = 1000000")
	tab.Screenshot("check-blame")
	tab.Click(`.tab-aside [data-act="shrink"]`)
	waitVerdict(tab, "deadlock-free", "sc", "holds")
	waitVerdict(tab, "race-free", "sc", "violated")
	tab.WaitText(".explanation", "ROUNDS = ")
	tab.WaitText(".verdicts > p", "1000000")
	tab.Screenshot("check-shrunk")
	tab.Click("#edit")
	if source := tab.Text(sourceEditor); strings.Contains(source, "1000000") {
		t.Errorf("the source is still %s", source)
	}
}

func TestARunTooLongForThePageSaysSo(t *testing.T) {
	const source = `#include <assert.h>
#include <sched.h>
int main(void) {
  for (int i = 0; i < 210000; i++) sched_yield();
  assert(0);
}
`
	tab := pasteAndCheck(browsertest.Start(t, "-check-time", "60s"), "/play", source)
	tab.Click(`[data-row="assertions"] [data-act="watch"]`)
	tab.WaitText("#notice", "more than the page can hold")
}

func TestAPastedLitmusTestIsChecked(t *testing.T) {
	const source = `X86 two-flags
{ a=0; b=0; }
 P0          | P1          ;
 MOV [a],$1  | MOV [b],$1  ;
 MOV EAX,[b] | MOV EAX,[a] ;
exists (0:EAX=0 /\ 1:EAX=0)
`
	tab := pasteAndCheck(browsertest.Start(t), "/play?lang=es", source)
	waitChecked(tab)
	tab.Wait(`[data-row^="possible:"] [data-on="sc"][data-tone="never"]`)
	tab.Wait(`[data-row^="possible:"] [data-on="tso"][data-tone="possible"]`)
	tab.Screenshot("check-litmus")
	tab.Click("#tab-outcomes")
	tab.WaitCount(".outcome", 3)
	tab.Click(`[data-model="tso"]`)
	tab.WaitCount(".outcome", 4)
	tab.Click(`.outcome[data-value="0:EAX=0 1:EAX=0"]`)
	tab.WaitText("#narration", "main terminó")
	tab.WaitCount(".bar", 4)
	tab.Screenshot("check-litmus-outcomes")
	tab.Click("#tab-output")
	tab.WaitText("#panel-output", "0:EAX=0; 1:EAX=0;")

	tab.Click("#tab-check")
	tab.Click(`[data-row^="possible:"] [data-act="watch"]`)
	tab.WaitText("#notice", "Animar")
	tab.Click("#finish")
	tab.Wait(`[data-cell="a"][data-value="1"]`)
	tab.WaitCount(`[data-cell$=":EAX"][data-value="0"]`, 2)
}
