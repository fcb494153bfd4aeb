package browsertest_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"

	"molinete/internal/browsertest"
)

func cell(row, model string) string {
	return `[data-row='` + row + `'] [data-on="` + model + `"]`
}

func waitVerdict(tab *browsertest.Tab, row, model, tone string) {
	tab.Wait(cell(row, model) + `[data-tone="` + tone + `"]`)
}

func waitChecked(tab *browsertest.Tab) { tab.Wait(`.check-status[data-state="done"]`) }

func openAndCheck(server *browsertest.Server, route string) *browsertest.Tab {
	tab := server.Open(route)
	tab.Wait(".scrubber[data-step]")
	tab.Click("#check")
	waitChecked(tab)
	return tab
}

func pasteAndCheck(server *browsertest.Server, route, source string) *browsertest.Tab {
	tab := server.Open(route)
	tab.Wait(".scrubber[data-step]")
	tab.Fill(sourceEditor, source)
	tab.Click("#check")
	return tab
}

func watch(tab *browsertest.Tab, row string) {
	tab.Click(`[data-row="` + row + `"] [data-act="watch"]`)
	tab.WaitText("#notice", "Play")
}

func TestADeadlockIsFoundExplainedWatchedAndShared(t *testing.T) {
	tab := openAndCheck(browsertest.Start(t), "/play/philosophers")
	for _, model := range []string{"sc", "tso", "pso", "weak"} {
		waitVerdict(tab, "deadlock-free", model, "violated")
		waitVerdict(tab, "race-free", model, "holds")
	}
	tab.WaitText(".check-status", "one search answers for all four models")
	tab.WaitCount(".coffman li", 4)
	tab.WaitText(".coffman", "Circular wait")
	tab.CheckAccessibility()

	watch(tab, "deadlock-free")
	tab.Click("#finish")
	tab.WaitText("[data-callout]", "Deadlock")
	waitVerdict(tab, "deadlock-free", "sc", "violated")
	tab.WaitCount(".stale-banner", 0)
	tab.Click("#notice:not(:empty), #narration")
	tab.Screenshot("check-philosophers")
	tab.Click("#share")
	tab.WaitFor(`document.querySelector("#share-link").value`)
	tab.Go(tab.Text("#share-link"))
	tab.WaitText("[data-callout]", "Deadlock")

	tab.Click("#tab-machine")
	tab.WaitText("#hidden-cores", "more core")
	tab.Click("#hidden-cores")
	tab.WaitFor(`document.querySelector(".units").scrollLeft > 0`)
	tab.Wait(`.listing[aria-label*="at line"] [aria-current="step"]`)
}

func TestAProgramThatLacksItsInputGetsNoTick(t *testing.T) {
	tab := browsertest.Start(t).Open("/play")
	tab.Wait(".scrubber[data-step]")
	tab.Fill(sourceEditor, `#include <assert.h>
#include <pthread.h>
#include <stdio.h>
void *f(void *a) { assert(sizeof "1`+"\u00a0"+`000" == 7); return a; }
int main(int argc, char **argv) {
    int n; pthread_t t;
    printf("How many for %s? ", argv[1]);
    if (scanf("%d", &n) != 1) return 1;
    pthread_create(&t, 0, f, 0); pthread_join(t, 0);
}`)
	tab.Fill("#arguments", "lunch")
	tab.Click("#check")
	waitVerdict(tab, "race-free", "sc", "unknown")
	tab.WaitText(".check-status", "No thread was started")
	tab.Click(cell("race-free", "sc"))
	tab.WaitText("body", "wanted more input")
	tab.Screenshot("check-nothing-ran")

	tab.Click("#edit")
	tab.Fill("#input", "2\n")
	tab.Click("#check")
	waitVerdict(tab, "assertions", "sc", "holds")
}

func TestTheTableIsUsedFromTheKeyboard(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/peterson")
	tab.Wait(".scrubber[data-step]")
	tab.Click(`[data-model="sc"]`)
	tab.Wait(`[data-model="sc"][aria-pressed="true"]`)
	tab.Press("c")
	waitChecked(tab)
	waitVerdict(tab, "race-free", "sc", "spin")
	tab.WaitText(".explanation", "store buffer")
	tab.WaitFor(`document.querySelector("#tab-check .tab-count").textContent === ""`)
	tab.WaitText("main > [role=status]", "Violated: Mutual exclusion (TSO)")
	tab.Screenshot("check-peterson")

	tab.Run(`document.querySelector("#panel-check").focus()`)
	tab.Press(kb.Tab)
	tab.Wait(cell("exclusion", "tso") + ":focus")
	tab.Press(kb.ArrowLeft)
	tab.WaitText(".explanation", "holds on SC")
	tab.Press(kb.Tab + kb.Enter)
	tab.Wait(`[data-model="tso"][aria-pressed="true"]`)
	tab.Wait("#play:focus")
	tab.WaitCount(".stale-banner", 0)

	tab.Click(cell("race-free", "sc"))
	tab.WaitText(".explanation", "That is how this kind of lock")
	tab.Click(cell("exclusion", "weak"))
	tab.WaitText(".explanation", "This is with buffers of 2.")
	watch(tab, "exclusion")
	tab.WaitFor(`document.querySelector("[name=buffer]").value === "2"`)
	tab.WaitCount(".stale-banner", 0)
	tab.Click(`[data-act="wait-free"]`)
	tab.WaitFor(`document.querySelector("[name=buffer]").value === "4"`)
	waitVerdict(tab, "wait-free", "sc", "violated")
	tab.WaitText(".explanation h3", "Wait-freedom")
}

func TestResultsOutlastAReloadAndGoStaleAfterAnEditOrANewMachine(t *testing.T) {
	tab := openAndCheck(browsertest.Start(t), "/play/garden-mutex")
	tab.Reload()
	waitVerdict(tab, "race-free", "weak", "holds")
	tab.WaitFor(`!performance.getEntriesByType("resource").some(({ name }) => name.includes("/api/v1/check/"))`)
	tab.Go("/play/garden-mutex?lang=es")
	tab.WaitText(".explanation", "se cumple en SC")
	tab.Go("/play/garden-mutex?lang=en")
	waitChecked(tab)
	tab.Choose(`[name="cores"]`, "1")
	tab.WaitText(".stale-banner", "has changed since this check")
	tab.Wait(".check-results[inert]")
	tab.Screenshot("check-stale")
	tab.Click(`.stale-banner [data-act="check"]`)
	tab.WaitCount(".stale-banner", 0)
	waitChecked(tab)
	waitVerdict(tab, "race-free", "sc", "holds")

	tab.Click("#edit")
	tab.Fill(sourceEditor, bankProgram)
	tab.Wait(".stale-banner")
	tab.Click("#check")
	waitVerdict(tab, "race-free", "sc", "violated")
	tab.WaitText(".explanation", "Data race on balance")
	tab.WaitCount(".stale-banner", 0)

	tab.Click("#edit")
	tab.Fill(sourceEditor, "int main(int argc, char **argv) { return argc < 2 ? 1 : argv[1][0]; }")
	tab.Click("#check")
	tab.WaitText(".check-status", "no arguments or input")

	tab.Choose(`[name="cores"]`, "2")
	tab.Wait(".stale-banner")
	tab.Reload()
	tab.Wait(".scrubber[data-step]")
	tab.Wait(".check-empty")
}

func TestTheGardenCountsTwoOfForty(t *testing.T) {
	tab := openAndCheck(browsertest.Start(t), "/play/garden")
	tab.WaitText(".check-status", "SC with VISITORS\u00a0=\u00a020. TSO, PSO and Weak with VISITORS\u00a0=\u00a03.")
	tab.Screenshot("check-garden")
	tab.Click("#tab-outcomes")
	tab.WaitText(".outcomes", "All possible outcomes: 39")
	tab.WaitText(".tally", "Random runs: 1,000")
	tab.WaitCount(".bar", 39)
	tab.CheckAccessibility()
	tab.Click(`.outcome[data-value="2"]:not(.seen)`)
	tab.WaitText("#narration", "ended")
	tab.Screenshot("check-outcomes")
	tab.Click("#tab-output")
	tab.WaitText("#panel-output", "count = 2\n")
	tab.Click("#tab-outcomes")
	value := browsertest.Eval[string](tab, `document.querySelector(".bar.seen").dataset.value`)
	tab.Click(".bar.seen")
	tab.Click("#tab-output")
	tab.WaitText("#panel-output", "count = "+value)

	tab.Click("#tab-check")
	watch(tab, "race-free")
	tab.Click("#finish")
	tab.WaitText(`[data-callout="finding"]`, "Data race on count")
	tab.Reload()
	tab.Wait(`[data-callout="finding"]`)
	tab.Press("1")
	tab.WaitCount(`[data-callout="finding"]`, 0)

	tab.Click(cell("race-free", "weak"))
	watch(tab, "race-free")
	tab.Wait(`[data-model="weak"][aria-pressed="true"]`)
	tab.WaitCount(".stale-banner", 0)
	tab.Click("#edit")
	tab.WaitText(sourceEditor, "#define VISITORS 3")

	tab.Go("/play/echo")
	tab.Wait(".scrubber[data-step]")
	tab.Click("#check")
	waitChecked(tab)
	watch(tab, "race-free")
	tab.WaitText("#notice", "before any step")
}

const greedyProgram = `#include <molinete.h>
#include <pthread.h>
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
int inside;
void *work(void *arg) {
  for (;;) {
    cs_request();
    pthread_mutex_lock(&lock);
    cs_enter(0);
    inside++;
    possible(inside == 1, "<b>alone</b>");
    possible(inside == 2, "together");
    inside--;
    cs_leave(0);
    pthread_mutex_unlock(&lock);
  }
}
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, work, 0);
  pthread_create(&b, 0, work, 0);
  pthread_join(a, 0);
}
`

func TestStarvationPlaysAsALoop(t *testing.T) {
	tab := pasteAndCheck(browsertest.Start(t), "/play", greedyProgram)
	waitChecked(tab)
	waitVerdict(tab, "possible:together", "weak", "never")
	waitVerdict(tab, "possible:<b>alone</b>", "sc", "possible")
	tab.WaitText(".verdicts", "“<b>alone</b>”")
	tab.WaitText(".explanation", "weak fairness")
	tab.Click(`[data-act="grow"]`)
	tab.Screenshot("check-expanded")
	watch(tab, "starvation-free")
	tab.WaitText("#notice", "loop")
	tab.Wait("#stage")
	tab.Run(`window.laps = 0; let last = 0; const scrubber = document.querySelector(".scrubber");
		new MutationObserver(() => { const step = Number(scrubber.dataset.step); laps += step < last; last = step; })
			.observe(scrubber, {attributes: true})`)
	tab.Choose("#speed", "6")
	tab.Click("#play")
	tab.WaitFor("laps >= 2")
	tab.WaitText(`[data-callout="finding"]`, "Starvation")
}

const hugeProgram = `#include <assert.h>
#include <pthread.h>
#define ROUNDS 1000000
int count;
void *work(void *arg) {
  for (int i = 0; i < ROUNDS; i++) count++;
  return 0;
}
int main(void) {
  pthread_t a, b;
  pthread_create(&a, 0, work, 0);
  pthread_create(&b, 0, work, 0);
  pthread_join(a, 0);
  pthread_join(b, 0);
}
`

func TestALongCheckShowsWhatItHasAndCanBeCancelled(t *testing.T) {
	tab := pasteAndCheck(browsertest.Start(t, "-check-time", "40s"), "/play", hugeProgram)
	waitVerdict(tab, "race-free", "sc", "violated")
	waitVerdict(tab, "deadlock-free", "sc", "waiting")
	tab.WaitText(".check-status", " states")
	tab.Screenshot("check-running")
	tab.Click(`[data-act="cancel"]`)
	tab.WaitText(".check-status", "Cancelled")
	waitVerdict(tab, "race-free", "sc", "violated")
	tab.Click(cell("deadlock-free", "sc") + `[data-tone="unknown"]`)
	tab.WaitText(".explanation", "No violation was found in the")
}

func TestTheOptimiserShowsWhatItMoved(t *testing.T) {
	tab := browsertest.Start(t).Open("/play")
	waitForRun(tab)
	tab.Fill(sourceEditor, hugeProgram)
	runEdits(tab)
	tab.WaitCount("#tab-optimiser", 0)
	tab.Choose("#optimiser", "on")
	tab.WaitText(".rewrite h3", "count stays in a register")
	tab.WaitText(".rewrite del", "count++")
	tab.Wait(".rewrite ins")
	tab.Screenshot("optimiser")
	tab.CheckAccessibility()
	tab.Choose("#optimiser", "off")
	tab.WaitCount("#tab-optimiser", 0)
	tab.Wait("#panel-machine")
}

func TestTheCheckTabInSpanishInTheDarkAndOnAPhone(t *testing.T) {
	tab := openAndCheck(browsertest.Start(t), "/play/philosophers?lang=es")
	tab.WaitText(cell("deadlock-free", "sc"), "se viola")
	tab.WaitText(".coffman", "Espera circular")
	tab.Screenshot("check-es")
	tab.Run(`document.documentElement.dataset.theme = "dark"`)
	tab.CheckAccessibility()
	tab.Screenshot("check-dark")
	tab.Resize(390, 800)
	tab.Click(cell("race-free", "weak"))
	tab.CheckFitsWidth()
	tab.Screenshot("check-phone")
}
