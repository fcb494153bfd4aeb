package browsertest_test

import (
	"testing"

	"molinete/internal/browsertest"
)

// waitWhole waits until no element that matches has text cut off.
func waitWhole(tab *browsertest.Tab, selector string) {
	tab.Wait(selector)
	tab.WaitFor(`[...document.querySelectorAll("` + selector + `")].every(element =>
		element.scrollWidth <= element.clientWidth && element.scrollHeight <= element.clientHeight + 2)`)
}

func TestStepsAreCountedFromTheEndOfTheSetUp(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/garden", browsertest.Options{Language: "pt-BR"})
	tab.WaitText("#narration", "Para perder um visitante")
	tab.WaitText("#step-label", "passo 0")
	tab.WaitText("#traffic", "0 mensagens, 0 ciclos")
	clickSteps(tab, "AA")
	tab.WaitText("#step-range", "Passos 1–2")
	tab.WaitCount(".packet", 2)
	tab.Run(`{ const slider = document.querySelector("#scrubber"); slider.value = 0; slider.dispatchEvent(new Event("input")); }`)
	tab.WaitText("#step-label", "passo 0")
	tab.Click("#back")
	tab.WaitText("#step-label", "preparação")
}

func TestPortugueseIsNotCutOff(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/philosophers", browsertest.Options{Language: "pt-BR"})
	tab.WaitCount(".thread-row", 5)
	waitWhole(tab, "h1")
	tab.Press("11122233344455512345")
	tab.WaitCount(".thread-row .status.violated", 5)
	waitWhole(tab, ".thread-row .status span")
	tab.Click("#check")
	waitWhole(tab, ".coffman li")
}

func TestALitmusFileIsDroppedAndAProgramPastedOverIt(t *testing.T) {
	tab := browsertest.Start(t).Open("/play")
	tab.Wait("body[data-connection=online]")
	tab.Run(`const transfer = new DataTransfer();
		transfer.items.add(new File(["X86 W\n{ x=0; }\n P0 | P1 ;\n MOV [x],$1 | MOV [x],$2 ;\nexists (x=1)\n"], "W.litmus"));
		document.body.dispatchEvent(new DragEvent("drop", {dataTransfer: transfer, bubbles: true, cancelable: true})); null`)
	tab.WaitText(sourceEditor, "X86 W")
	runEdits(tab)
	clickSteps(tab, "B")
	tab.WaitText("#narration", "P1 stored 2")

	tab.Click("#edit")
	tab.Fill(sourceEditor, "#include <stdio.h>\nint main(void) { int n; return scanf(\"%d\", &n); }")
	runEdits(tab)
	tab.WaitText("#notice", "has been given none")
}
