package browsertest_test

import (
	"testing"

	"molinete/internal/browsertest"
)

const noPageScroll = `document.documentElement.scrollHeight <= innerHeight`

// textIsReadable is true once a scene has such text, and all of it is 12 pixels high on the screen.
func textIsReadable(selector string) string {
	return `((all) => all.length > 0 && all.every((text) => text.getAttribute("font-size") * text.getScreenCTM().a >= 11.5))` +
		"([...document.querySelectorAll(`" + selector + "`)])"
}

func TestANewcomerLosesAnUpdateAndKeepsTheTick(t *testing.T) {
	tab := browsertest.Start(t).Open("/")
	tab.Click("#feature-garden")
	tab.WaitText("#lesson-title", "The lost update")
	tab.Wait("#panel-variables")
	tab.WaitCount("#tab-machine, .machine-settings, #check, .lesson-hint", 0)
	tab.Click("#hint")
	tab.WaitCount(".lesson-hint", 1)
	clickSteps(tab, "AABBAA")
	tab.Click("#judge")
	tab.WaitText("#reply", "No update has been lost yet")
	clickSteps(tab, "BB")
	tab.WaitText("#reply", "You lost an update")
	tab.WaitText("#after", "race condition")
	tab.WaitFor(noPageScroll)
	tab.WaitFor(textIsReadable("[data-callout] text, [data-write] text"))
	inspect(t, tab, "lesson-solved")

	tab.Click("#next")
	tab.Wait(`.lesson[data-kind="predict"]`)
	tab.Wait("#panel-variables")
	tab.Click(`[data-choice="5"]`)
	tab.WaitText(`#reply[data-status="failed"]`, "count = 2")
	tab.Click("#watch-failure")
	tab.WaitText("#panel-variables", "2")
	tab.Go("/")
	tab.WaitText("#feature-garden", "In progress")
	tab.Click("#feature-garden")
	tab.WaitFor(`location.pathname.endsWith("/how-low")`)
}

func TestShowMeEarnsNoTickUntilTheRunIsMadeAgain(t *testing.T) {
	tab := browsertest.Start(t).Open("/lessons/what-a-lock-owes/no-lock", browsertest.Options{Language: "pt", Dark: true})
	tab.Wait(".scrubber[data-step]")
	tab.Click("#show")
	tab.WaitText("#narration", "violada")
	tab.Click("#judge")
	tab.Wait(`#reply[data-status="shown"]`)
	inspect(t, tab, "lesson-shown")
	tab.Click("#restart")
	tab.WaitFor(`!document.querySelector("#narration").textContent.includes("violada")`)
	clickSteps(tab, "AAABBB")
	tab.Wait(`.part-link[aria-current][data-state="done"]`)
}

func TestAFixFailsWithARunAndPassesWithItsSolution(t *testing.T) {
	tab := browsertest.Start(t).Open("/lessons/locks-on-x86/fence-it", browsertest.Options{Language: "es"})
	tab.Wait(".scrubber[data-step]")
	tab.Click("#judge")
	tab.Click("#watch-failure")
	tab.Wait(".entry")
	tab.WaitFor(noPageScroll)
	inspect(t, tab, "lesson-failed-fix")
	tab.Click("#show")
	tab.Click("#use-solution")
	tab.WaitText("#editor", "mfence();")
	inspect(t, tab, "lesson-solution")
	tab.Click("#judge")
	tab.Wait(`#reply[data-status="solved"]`)

	tab.Go("/lessons/locks-on-x86/one-core")
	tab.Wait(".scrubber[data-step]")
	tab.WaitCount("#changed", 0)
	tab.Click(`[data-model="sc"]`)
	tab.Click("#restore")
	tab.Wait(`[data-model="tso"][aria-pressed="true"]`)
	tab.Resize(360, 720)
	inspect(t, tab, "lesson-phone")
}

func TestAClassKeepsItsTicksOnTheServer(t *testing.T) {
	server := browsertest.Start(t)
	teacher, code := openClass(t, server, browsertest.Options{Language: "pt"})
	student := joinClass(server, code, "Student 01")
	student.Go("/lessons/monitors/monitor-hoare")
	student.Wait(".part-link[data-state]")
	student.Wait(".scrubber[data-step]")
	student.Click(`[data-choice="holds"]`)
	student.Wait(`#reply[data-status="solved"]`)
	student.WaitFor(noPageScroll + ` && localStorage.getItem("molinete.ticks") === null`)
	inspect(t, student, "lesson-in-class")
	student.Go("/lessons")
	student.WaitText("#monitors", "In progress")
	teacher.WaitText(".lessons-done", "0 de")
	teacher.WaitFor(`document.querySelector(".topbar").offsetHeight < 60`)
	inspect(t, teacher, "dashboard-lessons")

	teacher.Go("/lessons")
	inspect(t, teacher, "lessons-teacher")
	teacher.Click("#peterson button")
	teacher.WaitText("main", "A solução de Peterson")
	student.Run(`document.querySelector("#leave").click()`)
	student.WaitFor(`location.pathname === "/join"`)
	student.Go("/lessons")
	student.WaitText("#monitors", "New")
}

func TestTheCoursePagesInEveryLanguage(t *testing.T) {
	server := browsertest.Start(t)
	for _, options := range []browsertest.Options{{Language: "es", Dark: true}, {Language: "pt", Width: 320, Height: 640}} {
		tab := server.Open("/lessons", options)
		tab.Wait(`.lesson-card[data-state="new"]`)
		inspect(t, tab, "lessons-"+options.Language)
		tab.Click(`.site-nav [href="/glossary"]`)
		tab.WaitText("#progress", "lock-freedom")
		tab.WaitText("#starvation-free [lang=en]", "No starvation")
		inspect(t, tab, "glossary-"+options.Language)
	}
}

func TestLocksAreComparedWithAStudentsOwn(t *testing.T) {
	const own = "volatile int taken;\nvoid lock(int me) { while (taken); taken = 1; }\nvoid unlock(int me) { taken = 0; }\n"
	tab := browsertest.Start(t).Open("/locks")
	tab.WaitCount("#plots .series path", 3*4*6)
	tab.Wait(`[data-lock="no-lock"] [data-verdict="violated"]`)
	tab.Click(`[data-lock="peterson"] input`)
	tab.WaitCount("#plots .series path", 3*(4*6+1))
	tab.Click(`[name="cores"][value="one"]`)
	tab.Click(".plots summary")
	tab.WaitCount("#figures tbody tr", 4*6+1)

	editor := "#own-editor :is(textarea, .cm-content)"
	tab.Fill(editor, own+"int x = y;")
	tab.Click("#compare")
	tab.WaitText("#own .editor-problems", "4")
	tab.Fill(editor, own)
	tab.Click("#compare")
	tab.Wait(`[data-lock=""] td:nth-child(2)[data-verdict="violated"]`)
	tab.WaitText("#legend", "no curve")
	inspect(t, tab, "locks")
	tab.Resize(360, 720)
	tab.CheckFitsWidth()
	tab.Click("#step-own")
	tab.WaitText("#threads", "lock(me)")
}
