package browsertest_test

import (
	"strings"
	"testing"

	"molinete/internal/browsertest"
)

// catchDownloads keeps the text of each file that the page hands over in window.saved, by name.
const catchDownloads = `window.saved = {};
	const blobs = new Map(), create = URL.createObjectURL;
	URL.createObjectURL = (blob) => { const address = create(blob); blobs.set(address, blob); return address; };
	HTMLAnchorElement.prototype.click = async function () { saved[this.download] = await blobs.get(this.href).text(); };
	null`

func TestADraftSurvivesAReloadAndIsMendedInOneClick(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/garden")
	tab.Click("#edit")
	tab.Fill(sourceEditor, strings.Replace(bankProgram, "seen = balance;", "seen = balance", 1))
	tab.WaitText(".editor-problems", "Line 5")
	tab.Click("#run")
	tab.Reload()
	tab.WaitText(sourceEditor, "void *pay")
	tab.Wait("#mends button")
	tab.Screenshot("editor-error")
	tab.CheckAccessibility()
	tab.Click("#mends button")
	tab.WaitCount(".editor-problems button", 0)
	runEdits(tab)
	tab.WaitText(".thread-card h2", "pay")

	tab.Click("#edit")
	tab.Click("#revert")
	tab.Fill("#constants [name=VISITORS]", "2")
	tab.WaitText(sourceEditor, "#define VISITORS 2")
	runEdits(tab)
	tab.WaitText("h1", "The ornamental garden")
	tab.WaitText(".thread-card h2", "West turnstile")
	clickSteps(tab, "AAAAAAAAA")
	tab.WaitText("#narration", "West turnstile finished.")
}

func TestDroppedFilesRunWithArgumentsAndInput(t *testing.T) {
	tab := browsertest.Start(t).Open("/play")
	tab.WaitText(sourceEditor, "Paste your own C here")
	tab.Wait("body[data-connection=online]")
	tab.Run(`const transfer = new DataTransfer();
		const latin1 = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
		transfer.items.add(new File([latin1('#define WORD "año"\r\n')], "word.h"));
		transfer.items.add(new File(['#include <stdio.h>\n#include "word.h"\n' +
			'int main(int argc, char **argv) { printf("%s %s %d\\n", WORD, argv[1], argc); }'], "lab.c"));
		document.body.dispatchEvent(new DragEvent("drop", {dataTransfer: transfer, bubbles: true, cancelable: true})); null`)
	tab.WaitCount(".file-tab", 2)
	tab.WaitText(sourceEditor, `"año"`)
	tab.Fill("#arguments", `"two words" 3`)
	tab.Fill("#input", "41\n")
	tab.Screenshot("editor-files")
	runEdits(tab)
	tab.WaitText("h1", "lab.c")
	tab.Click("#finish")
	tab.Click("#tab-output")
	tab.WaitText(".terminal", "año two words 3")

	tab.Run(catchDownloads)
	tab.Click(".timeline [data-save-timeline]")
	tab.Click("#edit")
	tab.Click("#download")
	tab.WaitFor(`saved["word.h"] === '#define WORD "año"\n' && saved["lab.c"]?.includes("argv[1]")`)
	tab.WaitFor(`/<symbol[^]*>print</.test(saved["lab-timeline.svg"]) && !saved["lab-timeline.svg"].includes("/static/")`)
}

func TestAPasteFromTheHomePageOpensReadyToStep(t *testing.T) {
	tab := browsertest.Start(t).Open("/play")
	for source, shown := range map[string]string{"int main(void) { return nothing; }": ".editor-problems button", bankProgram: ".thread-card"} {
		tab.Go("/")
		tab.Run("sessionStorage.setItem('molinete.paste', String.raw`" + source + "`)")
		tab.Go("/play")
		tab.Wait(shown)
	}
}
