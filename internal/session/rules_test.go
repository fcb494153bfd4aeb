package session

import (
	"strings"
	"testing"

	"molinete/internal/session/saved"
)

const twoInside = `#include <pthread.h>
// rule: always inside(work) < 2
int done;
void work(void) { done++; }
void *run(void *arg) { work(); return 0; }
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, run, 0);
  pthread_create(&b, 0, run, 0);
  pthread_join(a, 0);
  pthread_join(b, 0);
}`

func TestRulesAreWatchedAtEveryStep(t *testing.T) {
	d := openDesk(t, saved.Document{Source: twoInside, Rules: []string{"at end done == 3"}})
	d.steps("A")
	d.expectNarration("entered work")
	expect(t, "the broken rules with one inside", len(d.view().BrokenRules), 0)
	d.steps("B")
	d.expectNarration("That breaks the rule always inside(work) < 2.")
	expect(t, "the summary", d.view().BrokenRules[0].Summary, "The rule “always inside(work) < 2” is broken. A and B are inside work.")
	d.must(d.Back())
	expect(t, "the broken rules a step back", len(d.view().BrokenRules), 0)
	d.until(d.Finish, paused)
	d.expectNarration("That breaks the rule")

	again := openDesk(t, d.saved())
	again.until(again.Finish, paused)
	again.expectNarration("That breaks the rule at end done == 3.")
}

func TestASourceOfFormat1OpensWhateverItsCommentsSay(t *testing.T) {
	old := saved.Document{Version: 1, Source: strings.Replace(twoInside, "inside(work) < 2", "unlock", 1)}
	d := openDesk(t, old)
	d.steps("AB")
	expect(t, "the steps after reopening", openDesk(t, d.saved()).view().Step, d.view().Step)

	run := fixture(t, "testdata/v1-garden.json")
	run.Source += "\n// rule: always inside(main) == 0\n"
	d = openDesk(t, run)
	d.expectFormat("with a rule in its source", 1)
	expect(t, "its broken rules", len(d.view().BrokenRules), 0)
}
