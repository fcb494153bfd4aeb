package browsertest_test

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"molinete/internal/browsertest"
	"molinete/web"
)

const mountEditor = `import("/static/js/editor/editor.js").then(({createEditor}) => {
	const host = document.createElement("div"), after = document.createElement("button");
	host.style.cssText = "width: 360px; height: 400px";
	after.id = after.textContent = "after";
	document.querySelector("main").replaceChildren(host, after);
	window.changes = [];
	window.editor = createEditor(host, {
		text: "int old;", onChange: text => changes.push(text), onSubmit: text => window.submitted = text,
	});
	editor.setText("int early;");
	return editor.ready;
})`

// useEditor goes through what both forms of the editor must do.
func useEditor(t *testing.T, tab *browsertest.Tab, surface string) {
	t.Helper()
	tab.Run(mountEditor)
	tab.WaitText(surface, "int early;")
	tab.WaitFor(`changes.length === 0`)

	tab.Fill(surface, "#include <stdio.h>\n// Año\nint main(void) {\n  return cuont + 1;\n}")
	tab.WaitFor(`changes.at(-1) === editor.getText() && editor.getText().split("\n").length === 5`)
	tab.Run(`editor.setDiagnostics([
		{line: 4, column: 10, message: "<b>cuont</b> is not declared"},
		{line: 99, column: 99, message: "past the end", warning: true},
	])`)
	tab.WaitText(".editor-problems", "Line 4 <b>cuont</b> is not declared")
	tab.WaitText(".editor-problems .warning", "Warning, line 99")
	tab.CheckAccessibility()

	tab.Click(".editor-problems button")
	tab.Press("x")
	tab.Press(kb.Enter, chromedp.ModifierCtrl)
	tab.WaitFor(`submitted.includes("return xcuont") && submitted === editor.getText()`)
	tab.Screenshot(t.Name())

	tab.Run(`editor.setDiagnostics([])`)
	tab.Press(kb.Tab)
	tab.WaitFor(`document.activeElement.id === "after"`)
}

func TestEditorWithCodeMirror(t *testing.T) {
	if !web.HasBundle() {
		browsertest.Lacking(t, "the bundle (run make bundle)")
	}
	tab := browsertest.Start(t).Open("/", browsertest.Options{Dark: true})
	useEditor(t, tab, ".cm-content")
	tab.WaitText(".code-keyword", "return")
	tab.WaitFor(`getComputedStyle(document.querySelector(".cm-scroller")).display === "flex"`)
	tab.Run(`editor.setDiagnostics([{line: 4, column: 10, message: "not declared"}])`)
	if got := tab.Text(".cm-lintRange-error"); got != "xcuont" {
		t.Errorf("the editor underlines %q", got)
	}
}

func TestEditorWithoutTheBundle(t *testing.T) {
	tab := browsertest.Start(t).Open("/")
	tab.Run(`delete document.documentElement.dataset.bundle`)
	useEditor(t, tab, "textarea")
}
