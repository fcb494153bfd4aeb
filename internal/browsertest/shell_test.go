package browsertest_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"

	"molinete/internal/browsertest"
)

func TestLanguageAndThemeFollowTheBrowserUntilChosen(t *testing.T) {
	server := browsertest.Start(t)
	tab := server.Open("/", browsertest.Options{Language: "pt-BR", Dark: true})
	tab.WaitFor(`document.documentElement.lang === "pt" && !isSecureContext`)
	tab.WaitFor(`getComputedStyle(document.body).backgroundColor === "rgb(27, 24, 20)"`)

	tab.Click("#language-menu summary")
	tab.WaitCount("#language-menu a", 3)
	tab.Press(kb.Escape)
	tab.WaitCount("#language-menu a", 0)
	tab.Click("#theme-switch[aria-pressed=true]")
	tab.Click("#language-menu summary")
	tab.Click("#language-menu a[lang=es]")
	tab.WaitFor(`document.documentElement.lang === "es" && document.readyState === "complete"`)

	server.Restart()
	tab.AllowErrors("404")
	tab.Go("/nowhere")
	tab.WaitText("h1", "Aquí no hay nada")
	tab.WaitFor(`getComputedStyle(document.body).backgroundColor === "rgb(245, 239, 228)"`)
	tab.Screenshot("not-found")
	tab.CheckAccessibility()

	other := server.Open("/")
	other.WaitText(".site-nav", "Catalogue")
}

func TestBrowserLibraryUnderAPrefix(t *testing.T) {
	tab := browsertest.Start(t, "-prefix", "/os/molinete").Open("/")
	tab.Run(`Promise.all(["i18n", "dom", "badge", "urls"].map(name => import("/os/molinete/static/js/lib/" + name + ".js")))
		.then(modules => Object.assign(window, ...modules) && null)`)
	for expression, want := range map[string]string{
		`url("/play")`: "/os/molinete/play",
		`[1, 2].map(count => t("common.steps", {count})).join()`:                                          "1 step,2 steps",
		`list(["a", "b", "$& {{.first}}"])`:                                                               "a, b and $& {{.first}}",
		`[0, 1, 7, 26, 27, 703].map(threadLetter).join()`:                                                 "main,A,G,Z,AA,AAA",
		`[0, 1, 6, 7].map(threadClass).join()`:                                                            "thread-main,thread-0,thread-5,thread-0",
		`badge(2).getAttribute("aria-label")`:                                                             "Thread B",
		`html("p", {class: ["a", false], hidden: false, "aria-busy": false}, "<b>", [0, null]).outerHTML`: `<p class="a" aria-busy="false">&lt;b&gt;0</p>`,
		`getComputedStyle(document.body.appendChild(html("p", {style: {width: "7px"}}))).width`:           "7px",
	} {
		if got := browsertest.Eval[string](tab, expression); got != want {
			t.Errorf("%s = %q, want %q", expression, got, want)
		}
	}
}
