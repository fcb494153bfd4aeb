package browsertest_test

import (
	"testing"

	"molinete/internal/browsertest"
)

const untilCtrlC = `#include <signal.h>
#include <unistd.h>
volatile sig_atomic_t stop;
void handle(int number) { stop = 1; }
int main(void) { signal(SIGINT, handle); while (!stop) pause(); return 7; }`

func TestCtrlCIsOfferedOnlyToAProgramThatHandlesIt(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/garden", browsertest.Options{Language: "es"})
	waitForRun(tab)
	tab.WaitCount("[data-signal]", 0)
	tab.Click("#edit")
	tab.Fill(sourceEditor, untilCtrlC)
	runEdits(tab)
	tab.Click("#finish")
	tab.WaitText("#tab-ending", "Espera una señal")
	inspect(t, tab, "awaiting-signal")
	tab.Click(`[data-signal="SIGINT"]`)
	tab.WaitText("#narration", "Llegó SIGINT desde fuera")
	tab.Reload()
	tab.WaitText("#narration", "Llegó SIGINT desde fuera")
	tab.Screenshot("signalled")
	tab.Click("#finish")
	tab.WaitText("#narration", "7")
	tab.WaitCount("[data-signal]", 0)
}
