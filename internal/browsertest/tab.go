package browsertest

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// Tab is one visitor's page. Selectors are CSS, and mean the first visible element that matches.
type Tab struct {
	t       *testing.T
	server  *Server
	ctx     context.Context
	site    string
	console console
}

// Do runs chromedp actions, for what the helpers do not cover.
func (tab *Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	must(tab.t, chromedp.Do(ctx, actions...))
}

func call[P, R any](tab *Tab, command cdp.Command[P, R], params P) {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	_, err := chromedp.Call(ctx, command, params)
	must(tab.t, err)
}

// Go loads a route or a full link.
func (tab *Tab) Go(route string) {
	tab.t.Helper()
	if strings.HasPrefix(route, "/") {
		route = tab.site + route
	}
	tab.Do(chromedp.Navigate(route))
}

// Reload loads the page again.
func (tab *Tab) Reload() {
	tab.t.Helper()
	tab.Do(chromedp.Reload())
}

// Resize sets the size of the window.
func (tab *Tab) Resize(width, height int64) {
	tab.t.Helper()
	tab.Do(chromedp.EmulateViewport(width, height))
}

// Click clicks with the mouse, once the element is enabled and nothing covers it.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	tab.Do(chromedp.MouseClickXY(tab.pointAt(selector)))
}

// Hover moves the mouse over an element.
func (tab *Tab) Hover(selector string) {
	tab.t.Helper()
	x, y := tab.pointAt(selector)
	tab.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
}

func (tab *Tab) pointAt(selector string) (x, y float64) {
	tab.t.Helper()
	var last []float64
	point := poll(tab, selector+" to be clickable", onElement(selector, `
		element.scrollIntoView({block: "nearest", inline: "nearest", behavior: "instant"});
		const box = element.getBoundingClientRect(), x = box.x + box.width / 2, y = box.y + box.height / 2;
		return !element.disabled && element.contains(document.elementFromPoint(x, y)) ? [x, y] : null;`),
		func(point []float64) bool { // an element that is still moving would be missed
			still := point != nil && slices.Equal(point, last)
			last = point
			return still
		})
	return point[0], point[1]
}

// Press sends keys to whatever has the focus. Package chromedp/kb names the special ones and the modifiers.
func (tab *Tab) Press(keys string, modifiers ...chromedp.Modifier) {
	tab.t.Helper()
	tab.Do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// Fill replaces the text of a field or of the editor all at once, as selecting everything and pasting does.
func (tab *Tab) Fill(selector, text string) {
	tab.t.Helper()
	// An editor starts as a text area, and would lose the selection on becoming CodeMirror.
	tab.WaitFor(`[...document.querySelectorAll(".editor-text")].every((area) => area.closest("[data-ready]"))`)
	tab.Click(selector)
	tab.Press("a", chromedp.ModifierCtrl)
	tab.Paste(text)
}

// Paste puts text into whatever has the focus, all at once.
func (tab *Tab) Paste(text string) {
	tab.t.Helper()
	call(tab, input.InsertText, input.InsertTextParams{Text: text})
}

// Choose sets the value of a select or of a slider.
func (tab *Tab) Choose(selector, value string) {
	tab.t.Helper()
	poll(tab, selector+" to take "+value, onElement(selector, `
		element.value = `+quote(value)+`;
		if (element.value !== `+quote(value)+`) return false;
		for (const kind of ["input", "change"]) element.dispatchEvent(new Event(kind, {bubbles: true}));
		return true;`), isTrue)
}

// Screenshot saves the window as NAME.png in the directory that $SCREENSHOTS names. Without that it does nothing.
func (tab *Tab) Screenshot(name string) {
	tab.t.Helper()
	directory := os.Getenv("SCREENSHOTS")
	if directory == "" {
		return
	}
	tab.Settle()
	image, err := run(tab, chromedp.CaptureScreenshot())
	must(tab.t, err)
	must(tab.t, os.MkdirAll(directory, 0o750))
	must(tab.t, os.WriteFile(filepath.Join(directory, name+".png"), image, 0o600))
}
