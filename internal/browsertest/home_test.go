package browsertest_test

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"molinete/internal/browsertest"
	"molinete/internal/course/catalog"
	"molinete/internal/i18n"
)

func TestHomeLeadsToEveryScenario(t *testing.T) {
	tab := browsertest.Start(t).Open("/")
	tab.WaitCount(".feature", 3)
	tab.Screenshot("home")
	tab.WaitFor(`document.documentElement.scrollHeight <= innerHeight`)
	for _, topic := range catalog.Topics {
		if len(topic.Scenarios()) == 0 {
			continue
		}
		tab.Click(fmt.Sprintf(`.topic[href="#%s"]`, topic))
		for _, scenario := range topic.Scenarios() {
			tab.WaitText(fmt.Sprintf(`.topic-list a[href="/play/%s"]`, scenario.Name), scenario.Title(i18n.English))
		}
		tab.WaitCount(".topic-list", 1)
	}
}

func TestHomeInEveryLanguageThemeAndSize(t *testing.T) {
	server := browsertest.Start(t)
	for promise, options := range map[string]browsertest.Options{
		"Slow your threads": {Width: 1920, Height: 1080},
		"Frena tus hilos":   {Language: "es", Dark: true},
		"Desacelere":        {Language: "pt", Width: 320, Height: 640},
	} {
		tab := server.Open("/", options)
		tab.WaitText("h1", promise)
		tab.Click(`.topic[href="#hardware-and-memory"]`)
		tab.Wait(".topic-list")
		tab.Screenshot("home-topic-" + browsertest.Eval[string](tab, "document.documentElement.lang"))
		tab.CheckFitsWidth()
		tab.CheckAccessibility()
	}
}

func TestACardPlaysOnHoverOrFocus(t *testing.T) {
	const playing = `[...new Set(document.getAnimations().filter(animation => animation instanceof CSSAnimation)
		.map(animation => animation.effect.target.closest(".feature").id))].join()`
	tab := browsertest.Start(t).Open("/")
	tab.WaitFor(playing + ` === ""`)
	tab.Hover("#feature-barber")
	tab.WaitFor(playing + ` === "feature-barber"`)
	tab.Click("#paste-source")
	tab.Press(kb.Tab + kb.Tab + kb.Tab + kb.Tab) // past the join box
	tab.WaitFor(playing + ` === "feature-garden"`)
}

func TestAPasteThatCannotBeHandedOverStaysInItsBox(t *testing.T) {
	const source = "int main(void) {\n\treturn 0; // <año>\n}"
	tab := browsertest.Start(t).Open("/")
	tab.Run(`for (let size = 1 << 23, key = 0; size > 0; size >>= 1) {
		try { sessionStorage.setItem(key++, "x".repeat(size)); } catch {}
	}`)
	tab.Fill("#paste-source", source)
	tab.Click("#paste button")
	tab.WaitText("[role=alert]", "too long")
	if got := tab.Text("#paste-source"); got != source {
		t.Errorf("the box holds %q", got)
	}
}

func TestAPasteReachesTheWorkbenchWithItsLines(t *testing.T) {
	tab := browsertest.Start(t).Open("/")
	tab.Fill("#paste-source", "int pasted_here;\nint main(void) { // a comment ends with its line\n  pasted_here = 1;\n}")
	tab.WaitFor(`document.querySelector("#paste-source").rows === 4`)
	tab.Click("#paste button")
	tab.WaitFor(`location.pathname === "/play" && location.search === ""`)
	tab.WaitText("body", "pasted_here = 1;")
}
