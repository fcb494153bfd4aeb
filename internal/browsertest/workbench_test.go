package browsertest_test

import (
	"strconv"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"molinete/internal/browsertest"
)

const (
	sourceEditor = ".cm-content, .editor-text"

	bankProgram = `#include <pthread.h>
#include <stdio.h>
int balance = 100;
void *pay(void *amount) {
  int seen = balance;
  balance = seen - (long)amount;
  printf("\033[31mpaid <b>%ld</b>\033[0m\n", (long)amount);
  return NULL;
}
int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, pay, (void *)30);
  pthread_create(&b, NULL, pay, (void *)50);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  printf("balance %d\n", balance);
}
`
)

func waitStep(tab *browsertest.Tab, step int) {
	tab.Wait(`.scrubber[data-step="` + strconv.Itoa(step) + `"]`)
}

// waitForRun waits for the first frame. Until then the socket may not be open, and the editor is filled again.
func waitForRun(tab *browsertest.Tab) {
	tab.WaitFor(`document.querySelector(".scrubber[data-step]") !== null`)
}

// clickSteps presses the Step button of each thread in turn, by its letter.
func clickSteps(tab *browsertest.Tab, letters string) {
	waitForRun(tab)
	step := browsertest.Eval[int](tab, `Number(document.querySelector(".scrubber").dataset.step)`)
	for _, letter := range letters {
		tab.Click(`button[data-step="` + strconv.Itoa(int(letter-'A'+1)) + `"]`)
		step++
		waitStep(tab, step)
	}
}

func runEdits(tab *browsertest.Tab) {
	tab.Click("#run")
	tab.WaitCount("#editing", 0)
}

func TestFromTheGardenToALinkThatOutlivesTheServer(t *testing.T) {
	server := browsertest.Start(t)
	tab := server.Open("/play/garden")
	tab.AllowErrors("WebSocket connection")
	tab.WaitCount(".thread-card", 2)
	clickSteps(tab, "AABBAABB")
	tab.WaitText("#narration", "East turnstile stored 1, but West turnstile had already set count to 1, so an update is lost.")
	tab.WaitText("[data-callout]", "Lost update")
	tab.WaitText(".band", "both threads load the same 0")
	tab.WaitText(".operation.alert", "wrote 1")
	tab.Screenshot("garden-lost-update")
	tab.CheckAccessibility()

	tab.Click("#edit")
	tab.Fill(sourceEditor, bankProgram)
	runEdits(tab)
	tab.WaitText("h1", "Your program")
	clickSteps(tab, "AB")
	tab.WaitText("#narration", "pay B loaded 100 from balance.")
	tab.Click("#share")
	tab.WaitText("#share-about", "step 2")
	tab.WaitFor(`document.querySelector("#share-qr").naturalWidth > 0`)
	link := tab.Text("#share-link")
	tab.Click("#copy-link")
	tab.WaitText("#share-status", "Copied")
	tab.Screenshot("share")
	tab.CheckAccessibility()
	tab.Press(kb.Escape)

	server.Stop()
	tab.Wait("#offline")
	server.Resume()
	tab.WaitCount("#offline", 0)
	clickSteps(tab, "B")
	tab.WaitText("#narration", "pay B stored 50 in balance.")

	other := server.Open(link, browsertest.Options{Language: "es"})
	other.WaitText("#narration", "pay B leyó 100 de balance.")
	clickSteps(other, "AB")
	other.WaitText("#narration", "se pierde una actualización")
	other.Click("#finish")
	other.Click("#tab-output")
	other.WaitText(".terminal", "balance 50")
	other.WaitText(".terminal .ansi-1", "paid <b>30</b>")
	other.Screenshot("output")

	other.Go("/")
	other.Go(link)
	waitStep(other, 5)
}

func TestThePhilosophersDeadlockFromTheKeyboard(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/philosophers", browsertest.Options{Dark: true})
	tab.WaitCount(".thread-row", 5)
	tab.Press(kb.Tab)
	tab.Wait(".skip:focus")
	tab.Screenshot("skip-link")
	tab.Press(kb.Enter + kb.Tab)
	tab.Wait("main :focus")
	tab.Run(`document.activeElement.blur()`)
	tab.Press("11122233344455512345")
	tab.WaitText("#narration", "Seneca reached for forks[0], which Socrates holds, so 5 threads now wait for one another.")
	tab.WaitText("[data-callout]", "Deadlock")
	tab.WaitText("#panel-ending", "A, B, C, D and E wait for one another in a cycle.")
	tab.WaitCount(".thread-row .status.violated", 5)
	tab.WaitCount(".line.alarming .badge[role=img]", 5)
	tab.Wait("#step[aria-disabled=true]")
	tab.Screenshot("philosophers-deadlock")
	tab.CheckAccessibility()

	tab.Press(kb.ArrowLeft)
	tab.WaitCount("#tab-ending, [data-callout]", 0)
	tab.Click("#tab-variables")
	tab.WaitText(`tr[data-name="forks[1]"] td:nth-of-type(2)`, "Hypatia")
	tab.WaitText(`tr[data-name="forks[1]"] td:nth-of-type(3)`, "Socrates")
	tab.CheckAccessibility()
	tab.Press("r")
	tab.WaitText("#narration", "replays the 20 recorded steps")
	tab.Press("f")
	tab.Wait("#panel-ending")
}

func TestTheBarberTurnsACustomerAway(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/barber")
	tab.WaitCount(".thread-row", 5)
	tab.Click("[data-by=line]")
	tab.Wait("[data-by=line][aria-pressed=true]")
	tab.Press("22222222" + "33333333" + "44444444" + "5555")
	tab.WaitText("#narration", "Customer E found every chair taken and is leaving without a haircut.")
	tab.WaitText("#stage", "3 of 3")
	tab.WaitText("#stage", "The shop is full")
	tab.Click("#tab-variables")
	tab.WaitText(`[data-name="waiting"]`, "3")
	tab.WaitCount(`tr[data-name="called"] .thread-tag`, 3)
	tab.Screenshot("barber-full")
}

func TestBuffersStaleValuesAndBreakpointsByMouse(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/garden")
	tab.Click("[data-model=weak]")
	tab.Wait("[data-model=weak][aria-pressed=true]")
	clickSteps(tab, "BAAAA")
	tab.Click(".entry")
	tab.WaitText("#narration", "count is now 1 in shared memory")
	tab.WaitText(".slot.stale", "count = 0")
	tab.Screenshot("weak")
	tab.CheckAccessibility()
	tab.Click(".choices button:last-child")
	tab.WaitText("#narration", "a stale value")

	tab.Click(`[data-select="2"] footer button`)
	tab.Wait(`[data-select="2"][data-state=stopped]`)
	tab.Click(`[data-select="1"] [data-breakpoint="0:18"]`)
	tab.Wait(".line-number[aria-pressed=true]")
	tab.Click("#play")
	tab.WaitText("#notice", "A has reached the breakpoint at line 18.")

	tab.Choose("#scrubber", "6")
	tab.WaitText("#narration", "West turnstile loaded 0")
	tab.Reload()
	tab.WaitText("#narration", "West turnstile loaded 0")
	tab.Wait("[data-model=weak][aria-pressed=true]")
	tab.Wait(".line-number[aria-pressed=true]")
	tab.Click(".chip.future")
	waitStep(tab, 7)
}

func TestASharedRunOnAPhoneAndInAFrame(t *testing.T) {
	server := browsertest.Start(t, "-prefix", "/os")
	phone := server.Open("/play/peterson", browsertest.Options{Width: 360, Height: 740, Language: "pt-BR"})
	clickSteps(phone, "AA")
	phone.Click(`[data-quick-step="1"]`)
	waitStep(phone, 6)
	phone.Click("#share")
	phone.Wait("#share-link")
	link := phone.Text("#share-link")
	for _, address := range []string{link, link + "?embed"} {
		phone.Go(address)
		waitStep(phone, 6)
		phone.Click("#step")
		phone.WaitText("#narration", "escreveu 1 em turn")
		phone.CheckFitsWidth()
		phone.Screenshot("phone")
		phone.Click("#enlarge")
		phone.WaitFor(textIsReadable(`.scene [data-cell="turn"] text`))
		phone.CheckFitsWidth()
	}
	phone.WaitCount("#edit, .topbar", 0)
	phone.CheckAccessibility()
}
