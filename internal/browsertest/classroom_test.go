package browsertest_test

import (
	"strconv"
	"strings"
	"testing"

	"molinete/internal/browsertest"
)

const (
	markupName = `<b id="pwned">Zé</b> & "Co"`

	labProgram = `#include <assert.h>
#include <pthread.h>
#include <molinete.h>

int count; // </textarea><b id="pwned">
volatile int held;

void *turnstile(void *arg) {
  for (int i = 0; i < 2; i++) {
    // EDIT-BEGIN
    while (held);
    held = 1;
    // EDIT-END
    cs_enter(0);
    count++;
    cs_leave(0);
    held = 0;
  }
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, turnstile, NULL);
  pthread_create(&b, NULL, turnstile, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(count == 4);
}
`
)

func labWith(lock string) string {
	return strings.Replace(labProgram, "while (held);\n    held = 1;", lock, 1)
}

// inspect holds a page to what every page must be.
func inspect(t *testing.T, tab *browsertest.Tab, name string) {
	t.Helper()
	tab.Screenshot(name)
	tab.CheckAccessibility()
	tab.CheckFitsWidth()
	if browsertest.Eval[bool](tab, `document.querySelector("#pwned") !== null`) {
		t.Errorf("%s shows a user's text as markup", name)
	}
}

// openClass makes the first teacher and a class, and gives their tab on its dashboard, with its code.
func openClass(t *testing.T, server *browsertest.Server, options ...browsertest.Options) (*browsertest.Tab, string) {
	teacher := server.Open(server.FirstTeacherRoute(), options...)
	teacher.Fill("[name=name]", "Teacher")
	teacher.Fill("[name=login]", "teacher")
	teacher.Fill("[name=password]", "a long password")
	inspect(t, teacher, "teacher-welcome")
	teacher.Click("main .primary")
	teacher.Wait("#create-class")
	teacher.Fill("[name=name]", "Operating Systems, Lab B")
	teacher.Click("#create-class")
	teacher.Wait("#no-tiles")
	return teacher, teacher.Text("#class-code")
}

func askToJoin(server *browsertest.Server, code, name string, options ...browsertest.Options) *browsertest.Tab {
	student := server.Open("/", options...)
	student.Fill("#join-code", code)
	student.Click("#join-box button")
	student.Fill("#join [name=name]", name)
	student.Click("#join .primary")
	return student
}

func joinClass(server *browsertest.Server, code, name string, options ...browsertest.Options) *browsertest.Tab {
	student := askToJoin(server, code, name, options...)
	student.WaitText("#student-name", name)
	return student
}

// waitForScripts waits for the page that has an element, and for its scripts.
func waitForScripts(tab *browsertest.Tab, selector string) {
	tab.WaitFor(`document.querySelector("` + selector + `") !== null && document.readyState === "complete"`)
}

func fillAssignment(teacher *browsertest.Tab, title, kind string) {
	teacher.Click("#add-assignment")
	waitForScripts(teacher, "#source")
	teacher.Fill("#source", labProgram)
	teacher.Fill("[name=title]", title)
	teacher.Click("[name=kind][value=" + kind + "]")
	teacher.Click("[name=property][value=exclusion]")
}

func submitSource(tab *browsertest.Tab, source, status string) {
	tab.Wait(".scrubber[data-step]")
	if !browsertest.Eval[bool](tab, `document.body.classList.contains("editing")`) {
		tab.Click("#edit")
	}
	tab.Fill(".cm-scroller, .editor-text", source) // the middle of a long text is out of sight
	tab.Click("#submit")
	tab.Wait(`#grade[data-status="` + status + `"]`)
}

func tileOf(number int) string { return ".tile:nth-child(" + strconv.Itoa(number) + ")" }

func TestAWholeLab(t *testing.T) {
	server := browsertest.Start(t)
	teacher, code := openClass(t, server)
	inspect(t, teacher, "dashboard-empty")
	first := joinClass(server, strings.ToLower(code), "Student 01")
	second := joinClass(server, code, markupName, browsertest.Options{Language: "es", Dark: true})
	third := askToJoin(server, code, "Student 01", browsertest.Options{Language: "pt-BR"})
	third.AllowErrors("400")
	third.Wait("#namesake")
	inspect(t, third, "join-namesake")
	third.Click("#namesake")
	teacher.WaitText(tileOf(3), "Student 01 (2)")

	// The teacher sets a "fix it", and tries a solution before the class can see it.
	fillAssignment(teacher, "Guard the garden", "fix")
	teacher.Fill("[name=instructions]", "Build a lock. "+markupName)
	teacher.Click("[name=required-model][value=sc]")
	teacher.Click("[name=required-model][value=tso]")
	teacher.Fill("[name=forbidden]", "pthread_mutex")
	teacher.Fill("[name=protected]", "count")
	teacher.Choose("#due", "2040-01-02T10:30")
	inspect(t, teacher, "assignment-form")
	teacher.Click("[value=try]")
	submitSource(teacher, labWith("while (test_and_set(&held));"), "solved")
	first.WaitText("#assignments", "None yet")
	teacher.Click("#publish")
	first.WaitText("#assignments", "Jan 2, 10:30")
	personalCode := first.Text("#personal-code")
	inspect(t, first, "student-home")
	teacher.Click("#lead")
	teacher.Click("[value=go]")

	// One fails and watches why, one does not compile, and one tries to get round the harness.
	submitSource(first, labProgram, "failed")
	first.WaitText("#grade", "Mutual exclusion")
	submitSource(second, labWith("while (held"), "compile")
	submitSource(third, labWith("if (test_and_set(&held)) continue;"), "refused")
	first.Click("#watch")
	first.WaitFor(`document.querySelector("#scrubber").value === document.querySelector("#scrubber").max && !document.body.classList.contains("editing")`)
	first.Click("#hand")
	inspect(t, second, "assignment-es-dark")
	teacher.WaitText(tileOf(1)+":has(.raised)", "Mutual exclusion")
	teacher.WaitText(tileOf(2), "Does not compile")
	teacher.WaitText(tileOf(2), markupName)
	teacher.WaitText(tileOf(3), "Breaks a rule")

	// What a student has typed shows, though it was never run.
	teacher.Click(tileOf(2))
	teacher.WaitText("#pane-verdict.warning", "not run it yet")
	second.Fill(".cm-scroller, .editor-text", labWith("held = 42;"))
	teacher.WaitText("#pane-verdict.busy", "Editing")
	teacher.WaitText("#pane-code .here", "held = 42;")
	inspect(t, teacher, "dashboard-draft")

	// The teacher watches live, through a reload and a restart, and sends a hint.
	teacher.Click(tileOf(1))
	server.Restart()
	first.Reload()
	first.Wait(".scrubber[data-step]")
	first.Choose("#scrubber", "4")
	teacher.WaitText("#pane-verdict", "Step 2")
	teacher.Click("#pane-attempts button")
	teacher.WaitText("#pane-verdict", "violated on SC")
	teacher.Wait("#pane-code .here")
	inspect(t, teacher, "dashboard-three")
	teacher.Click("#pane-hint")
	teacher.Fill("#hint-text", "Test and set in one step. "+markupName)
	teacher.Click("#hint-send")
	first.WaitText(".hint", markupName)
	first.Wait("#hand[aria-pressed=false]")
	inspect(t, first, "assignment-hint")
	first.Click(".hint button")
	submitSource(first, labWith("while (test_and_set(&held)); // my very own"), "solved")
	teacher.WaitText(tileOf(1), "Solved")

	results := browsertest.Eval[string](teacher, `fetch(document.querySelector("#export-csv").href).then((answer) => answer.text())`)
	if !strings.Contains(results, `"Student 01","Guard the garden",1,"Solved","",2,`) || strings.Count(results, "\r\n") != 4 {
		t.Errorf("the results are\n%s", results)
	}

	// Leaving takes everything off the computer, and the personal code brings it back.
	first.Click("#leave")
	first.Wait("#left")
	if kept := browsertest.Eval[string](first, `JSON.stringify([{...sessionStorage}, {...localStorage}, document.cookie])`); kept != `[{},{},""]` {
		t.Errorf("after leaving, the browser keeps %s", kept)
	}
	inspect(t, first, "join")
	first.Run("history.back()")
	first.WaitFor(`location.pathname === "/join" && location.search === "" && !document.querySelector("#student-name")`)
	first.Fill("#return [name=code]", personalCode)
	first.Click("#return button")
	first.Click("#assignments a")
	first.WaitText("body", "my very own")

	// A "break it" says when it is done.
	fillAssignment(teacher, "Find the gap", "break")
	teacher.Click("[value=publish]")
	teacher.WaitText("[data-tab][aria-current=true]", "Find the gap")
	third.Go("/class")
	third.Click("#assignments a:nth-of-type(2)")
	clickSteps(third, "ABABAB")
	third.Wait(`#grade[data-status="solved"]`)
	inspect(t, third, "assignment-break-pt")
	third.Click("#submit")
	teacher.WaitText(tileOf(3), "Broke it")

	teacher.Click(tileOf(3))
	teacher.Click("#pane-open")
	teacher.WaitText("#viewing", "Student 01")
	third.Choose("#scrubber", "7")
	waitStep(teacher, 7)
	inspect(t, teacher, "watching")
	teacher.Click("#viewing a")
	teacher.Click("#settings")
	teacher.Wait(".student")
	inspect(t, teacher, "class-settings")
	teacher.Run("window.confirm = () => true")
	teacher.Click("[value=delete]")
	teacher.Wait("#create-class")
	second.WaitText("#left", "pregunta a tu docente")
}

func TestALiveSession(t *testing.T) {
	server := browsertest.Start(t)
	host := server.Open("/play/garden")
	clickSteps(host, "A")
	host.Click("#share")
	host.Click("#go-live")
	host.WaitText("#live-role", "You have control")
	guest := server.Open(browsertest.Eval[string](host, "location.pathname"))
	guest.WaitText("#live-role", "following Guest 1")
	guest.Click("#live-people")
	guest.Fill("#live-name", markupName)
	guest.Click("#live-rename button")
	guest.Click("#people-dialog [data-close]")
	clickSteps(host, "AB")
	step := browsertest.Eval[int](host, `Number(document.querySelector(".scrubber").dataset.step)`)
	waitStep(guest, step)
	guest.Wait(`button[data-step="1"][aria-disabled=true]`)

	host.Click("#live-people")
	host.WaitText("#live-list", markupName)
	host.Click("#live-deal")
	guest.WaitText("#live-role", "Thread A is yours")
	inspect(t, host, "live-host")
	clickSteps(guest, "A")
	waitStep(host, step+1)
	inspect(t, guest, "live-guest")

	server.Restart()
	guest.Reload()
	guest.WaitText("#live-role", "Thread A is yours")
	clickSteps(guest, "A")
	waitStep(host, step+2)
	host.WaitText("#live-list", markupName)
	host.Click("#live-list [data-send]")
	guest.WaitText("#live-role", "You have control")

	guest.Click("#live-fork")
	guest.WaitFor(`location.pathname.startsWith("/s/")`)
	clickSteps(guest, "BB")
	waitStep(guest, step+4)
	waitStep(host, step+2)
}

func TestAScenarioBecomesAnAssignmentUnderAPrefix(t *testing.T) {
	server := browsertest.Start(t, "-prefix", "/lab")
	teacher, code := openClass(t, server, browsertest.Options{Language: "es"})
	student := joinClass(server, code, "Student", browsertest.Options{Language: "pt"})
	teacher.Click("#add-assignment")
	waitForScripts(teacher, "#from")
	teacher.Choose("#from", "garden")
	teacher.WaitText("#source", "turnstile")
	teacher.Click("[name=kind][value=fix]")
	teacher.Wait("[name=property][value=race-free]:checked")
	teacher.Click("[value=publish]")
	teacher.AllowErrors("400")
	teacher.WaitText(".form-problem", "ninguna zona editable")
	waitForScripts(teacher, ".form-problem")
	for _, text := range []string{"int count;", "count++;"} {
		teacher.Run(`{ const area = document.querySelector("#source"), at = area.value.indexOf("` + text + `"); area.setSelectionRange(at, at); }`)
		teacher.Click("#mark-region")
	}
	inspect(t, teacher, "assignment-form-es")
	source := teacher.Text("#source")
	teacher.Click("[value=publish]")

	student.Click("#assignments .entry")
	student.Wait(".scrubber[data-step]")
	inspect(t, student, "assignment-garden-pt")
	mend := strings.NewReplacer("int count;", "int count; pthread_mutex_t m;", "count++;", "pthread_mutex_lock(&m); count++; pthread_mutex_unlock(&m);")
	submitSource(student, mend.Replace(source), "solved")
	student.Resize(390, 800)
	inspect(t, student, "assignment-phone")

	teacher.Wait("[data-tab].finished")
	teacher.Click("#lead")
	teacher.Choose("#send-to", "philosophers")
	teacher.Click("[value=follow]")
	student.WaitText("#live-role", "Teacher")
	teacher.WaitText("#live-faces", "Student")
	teacher.Click("#to-dashboard")
	teacher.WaitText(".tile", "Student")
	teacher.Go("/")
	inspect(t, teacher, "home-es")
}
