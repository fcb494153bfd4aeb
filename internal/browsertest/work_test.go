package browsertest_test

// No work is lost. Each of the two tests goes through many cases, since starting a browser costs more than any of them.

import (
	"database/sql"
	"path"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"molinete/internal/browsertest"
)

const anyEditor = "#editor :is(.cm-scroller, .editor-text)"

func openEditor(tab *browsertest.Tab) {
	waitForRun(tab)
	if !browsertest.Eval[bool](tab, `document.body.classList.contains("editing")`) {
		tab.Click("#edit")
	}
}

func typeProgram(tab *browsertest.Tab, source string) {
	openEditor(tab)
	tab.Fill(anyEditor, source)
}

func waitSaved(tab *browsertest.Tab) { tab.Wait(`#save-status[data-state="saved"]`) }

// waitProgram waits for the current program, of which the editor may draw only a part, to have a text.
func waitProgram(tab *browsertest.Tab, part string) {
	waitForRun(tab)
	tab.Run(`import("/static/js/workbench/main.js").then(({editing}) => { window.editing = editing; })`)
	tab.WaitFor("editing.document().source.includes(`" + part + "`)")
}

// findInHistory leaves the history open, at the newest entry that has a label.
func findInHistory(tab *browsertest.Tab, label, part string) {
	tab.Click("#history")
	tab.WaitText("#versions .work-list", label)
	tab.Run(`[...document.querySelectorAll("#versions .work-list button")].find((entry) => entry.textContent.includes("` + label + `")).click()`)
	tab.Wait("#delete-entry")
	tab.WaitText("#versions .work-text", part)
}

// lockDatabase keeps the server from writing.
func lockDatabase(t *testing.T, server *browsertest.Server) (unlock func()) {
	t.Helper()
	other, err := sql.Open("sqlite", server.Database+"?_txlock=immediate&_pragma=busy_timeout(60000)")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = other.Close() })
	lock, err := other.Begin()
	if err != nil {
		t.Fatal(err)
	}
	return func() { _ = lock.Rollback() }
}

func carryOn(tab *browsertest.Tab, personalCode string) {
	tab.Go("/join")
	tab.Fill("#return [name=code]", personalCode)
	tab.Click("#return button")
	tab.Wait("#student-name")
}

func TestAStudentLosesNoWork(t *testing.T) {
	server := browsertest.Start(t)
	teacher, code := openClass(t, server)
	fillAssignment(teacher, "Guard the garden", "fix")
	teacher.Click("[value=publish]")
	pc1 := joinClass(server, code, "José Núñez")
	personalCode := pc1.Text("#personal-code")
	pc1.Click("#assignments a")
	waitForRun(pc1)
	assignment := browsertest.Eval[string](pc1, "location.pathname")
	pc2 := server.Open("/join", browsertest.Options{Language: "es", Dark: true})
	carryOn(pc2, personalCode)

	t.Log("a tab that was left open shows what was written since on another computer")
	typeProgram(pc1, labWith("held = 1; // first"))
	waitSaved(pc1)
	pc2.Go(assignment)
	waitProgram(pc2, "// first")
	typeProgram(pc2, labWith("held = 1; // second"))
	waitSaved(pc2)
	pc1.Reload()
	waitProgram(pc1, "// second")
	pc1.Screenshot("work-saved")

	t.Log("when both have changed, the student chooses, and the other text stays")
	typeProgram(pc1, labWith("held = 1; // from here"))
	waitSaved(pc1)
	pc2.Paste(" // from there") // Key by key, a slow machine would be interrupted by the choice.
	pc2.WaitText("#conflict-other", "// from here")
	pc2.WaitText("#conflict-mine", "// from there")
	inspect(t, pc2, "work-conflict-es-dark")
	pc2.Resize(360, 720)
	inspect(t, pc2, "work-conflict-phone")
	pc2.Click("#choose-other")
	waitProgram(pc2, "// from here")
	waitSaved(pc2)
	pc2.Screenshot("work-editor-phone")
	findInHistory(pc2, "Una de dos versiones", "// from there")
	inspect(t, pc2, "work-history-phone")
	pc2.Resize(1366, 768)
	inspect(t, pc2, "work-history-es-dark")

	t.Log("a correction reaches an open tab, and the student's lines are carried over")
	pc2.Go("/class")
	teacher.Go("/teacher/assignments/" + path.Base(assignment))
	waitForScripts(teacher, "#source")
	teacher.Fill("#source", strings.Replace(labProgram, "int count;", "int count, corrected;", 1))
	teacher.Click("[value=save]")
	pc1.WaitText("#notice", "has been corrected")
	waitProgram(pc1, "int count, corrected;")
	waitProgram(pc1, "// from here")
	waitSaved(pc1)

	t.Log("a first attempt leaves the teacher's changes in their form")
	teacher.Go("/teacher/assignments/" + path.Base(assignment))
	waitForScripts(teacher, "#source")
	teacher.Fill("#source", labProgram+"// too late")
	pc1.Click("#submit")
	pc1.Wait(`#grade[data-status="failed"]`)
	teacher.AllowErrors("400")
	teacher.Click("[value=save]")
	teacher.WaitText(".form-problem", "Nothing was saved")
	teacher.WaitText("#source", "// too late")
	teacher.Screenshot("assignment-overtaken")
	teacher.Click("[value=details]")

	t.Log("a tab that closes while the database is locked loses nothing")
	third := pc1.NewTab("/play")
	third.AllowErrors("status of 503")
	unlock := lockDatabase(t, server)
	typeProgram(third, bankProgram+"// while locked")
	third.WaitText("#unsaved", "not saved yet")
	third.Screenshot("work-not-saved")
	third.Press(", and last words")
	third.Close()
	unlock()
	pc2.Run(`(async () => {
		while (!(await (await fetch("/play")).text()).includes("and last words")) await new Promise((wake) => setTimeout(wake, 200));
	})()`)

	t.Log("a kill loses nothing that was saved, and the personal code brings back the playground")
	server.Kill()
	server.Resume()
	pc2.Go("/play")
	waitProgram(pc2, "// while locked, and last words")

	t.Log("the projector shows the student's latest work, without their name, also by way of Open in full")
	pc2.Go("/work")
	pc2.WaitCount("#programs button", 2)
	inspect(t, pc2, "my-work-es-dark")
	pc1.Go(assignment)
	teacher.Click(".tile")
	teacher.Click("#pane-open")
	teacher.Wait("#viewing")
	watching := browsertest.Eval[string](teacher, "location.pathname")
	for _, mark := range []string{"earlier", "later"} {
		typeProgram(pc1, labWith(`held = sizeof "Jose" > 0; // `+mark+", by NUÑEZ"))
		runEdits(pc1)
		teacher.Go(watching)
		waitProgram(teacher, mark+", by NUÑEZ")
		teacher.Run(`document.querySelector("#viewing [target]").removeAttribute("target")`)
		teacher.Click(`#viewing a[href="?projector"]`)
		teacher.WaitFor(`location.search === "?projector" && document.readyState === "complete"`)
		waitProgram(teacher, `"xxxx" > 0; // `+mark+", by …")
	}

	t.Log("leaving saves the last words, and takes them off the computer")
	typeProgram(pc1, labWith("held = 1; // typed as I left"))
	pc1.Run(`document.querySelector("#leave").click()`)
	pc1.Wait("#left")
	pc1.WaitFor(`localStorage.length + sessionStorage.length === 0`)
	pc2.Go(assignment)
	waitProgram(pc2, "// typed as I left")

	t.Log("merging the student into a namesake keeps what an open tab had not yet sent")
	pc1.Fill("#join [name=code]", code)
	pc1.Fill("#join [name=name]", "jose nunez")
	pc1.AllowErrors("400")
	pc1.Click("#join .primary")
	pc1.Click("#namesake")
	pc1.Wait("#student-name")
	teacher.Go(watching)
	teacher.Click("#viewing a")
	teacher.Click("#settings")
	waitForScripts(teacher, "[value=merge]")
	pc2.Run(`import("/static/js/work/stores.js").then(({onServer}) => { onServer.delay = 1e6; })`)
	openEditor(pc2)
	pc2.Click(anyEditor)
	pc2.Press(" /* unsent */")
	pc2.Wait(`#save-status[data-state="saving"]`)
	teacher.Run(`window.confirm = () => true; document.querySelector("[value=merge]").click()`)
	pc2.Wait("#left")
	pc1.Go(assignment)
	waitProgram(pc1, "/* unsent */")
}

func TestAVisitorLosesNoWork(t *testing.T) {
	tab := browsertest.Start(t).Open("/play")

	t.Log("the original of a program that was shrunk is the one that was pasted")
	typeProgram(tab, hugeProgram)
	tab.Click("#check")
	tab.Click(`.tab-aside [data-act="shrink"]`)
	waitVerdict(tab, "race-free", "sc", "violated")
	tab.WaitText(".explanation", "ROUNDS = ")
	tab.Reload()
	openEditor(tab)
	tab.Click("#revert")
	waitProgram(tab, "ROUNDS 1000000")
	findInHistory(tab, "Before shrinking", "ROUNDS 1000000")
	inspect(t, tab, "work-history")
	tab.Press(kb.Escape)

	t.Log("undo stays within one file")
	typeProgram(tab, bankProgram)
	tab.Run(`window.prompt = () => "other.h"; null`)
	tab.Click("#new-file")
	tab.Fill(anyEditor, "int in_the_header;")
	tab.Click(`[data-file="0"]`)
	tab.Click(anyEditor)
	tab.Press("z", chromedp.ModifierCtrl)
	waitProgram(tab, "ROUNDS 1000000")
	tab.Click(`[data-file="1"]`)
	tab.WaitText(anyEditor, "in_the_header")
	tab.Click(`[data-file="0"]`)

	t.Log("with the editor closed, Check and Share use what was typed")
	typeProgram(tab, bankProgram+"// shared")
	tab.Click("#edit")
	tab.Click("#check")
	tab.WaitText(".explanation", "Data race on balance")
	tab.WaitCount(".stale-banner", 0)
	tab.Click("#share")
	shared := path.Base(tab.Text("#share-link"))
	if stored := browsertest.Eval[string](tab, `fetch("/api/v1/sessions/`+shared+`").then((answer) => answer.text())`); !strings.Contains(stored, "// shared") {
		t.Errorf("the link has %s", stored)
	}
	tab.Press(kb.Escape)
	typeProgram(tab, bankProgram+"does not compile")
	tab.Click("#edit")
	tab.Click("#share")
	tab.Wait(".editor-problems button")
	typeProgram(tab, bankProgram+"// mine")
	runEdits(tab)

	t.Log("the model that is selected keeps the run, and another puts it in the history")
	clickSteps(tab, "AB")
	step := browsertest.Eval[int](tab, `Number(document.querySelector(".scrubber").dataset.step)`)
	tab.Click(`[data-model="sc"]`)
	clickSteps(tab, "A")
	waitStep(tab, step+1)
	tab.Click(`[data-model="tso"]`)
	tab.Wait(`[data-model="tso"][aria-pressed="true"]`)
	findInHistory(tab, "A run that you left", "// mine")
	tab.Click("#restore-entry")
	waitStep(tab, step+1)

	t.Log("stepping through a lock leaves the playground's program as it was")
	tab.Go("/locks")
	tab.Click("#compare")
	tab.Click("#step-own")
	tab.WaitText("#threads", "lock(me)")
	tab.Go("/work")
	tab.WaitCount("#programs button", 2)
	tab.Run(`[...document.querySelectorAll("#programs button")].find((entry) => entry.textContent.includes("balance")).click()`)
	tab.WaitText(".work-text", "// mine")
	inspect(t, tab, "my-work")
	tab.Resize(360, 720)
	inspect(t, tab, "my-work-phone")
	tab.Resize(1366, 768)
	tab.Click("#open-program")
	waitProgram(tab, "// mine")

	t.Log("one button forgets it all")
	tab.Go("/work")
	tab.Run(`window.confirm = () => true; null`)
	tab.Click("#forget")
	tab.Wait("#no-work")
	tab.Go("/play")
	waitProgram(tab, "Paste your own C here")
	tab.WaitFor(`!JSON.stringify([{...localStorage}, {...sessionStorage}]).includes("balance")`)
}
