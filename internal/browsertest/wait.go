package browsertest

import (
	"context"
	"encoding/json"
	"strconv"
	"strings"
	"time"

	"github.com/chromedp/chromedp"
)

const pollInterval = 25 * time.Millisecond

// Eval gives the value of a JavaScript expression, after awaiting it if it is a promise.
func Eval[T any](tab *Tab, expression string) T {
	tab.t.Helper()
	value, err := run(tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	must(tab.t, err)
	return value
}

// Run runs JavaScript for its effect.
func (tab *Tab) Run(script string) {
	tab.t.Helper()
	Eval[chromedp.Void](tab, script)
}

// WaitFor waits until a JavaScript expression is truthy.
func (tab *Tab) WaitFor(expression string) {
	tab.t.Helper()
	poll(tab, expression, "Boolean("+expression+")", isTrue)
}

// Wait waits until an element is visible.
func (tab *Tab) Wait(selector string) {
	tab.t.Helper()
	poll(tab, selector+" to be visible", visible(selector)+".length > 0", isTrue)
}

// WaitCount waits until exactly that many elements match and are visible.
func (tab *Tab) WaitCount(selector string, count int) {
	tab.t.Helper()
	poll(tab, strconv.Itoa(count)+" of "+selector, visible(selector)+".length", func(got int) bool { return got == count })
}

// WaitText waits until the text of some visible element that matches contains part.
func (tab *Tab) WaitText(selector, part string) {
	tab.t.Helper()
	poll(tab, selector+" to say "+quote(part), visible(selector)+".map("+textOf+`).join("\0")`,
		func(text string) bool { return strings.Contains(text, part) })
}

// Text gives an element's text, or a field's value.
func (tab *Tab) Text(selector string) string {
	tab.t.Helper()
	return poll(tab, selector+" to be visible", onElement(selector, "return ("+textOf+")(element);"),
		func(string) bool { return true })
}

// Settle waits for the fonts, and for every animation that has an end.
func (tab *Tab) Settle() {
	tab.t.Helper()
	tab.WaitFor(`document.fonts.status === "loaded" && document.getAnimations().every(animation =>
		animation.playState !== "running" || animation.effect.getComputedTiming().endTime === Infinity)`)
}

const textOf = `element => element.matches("input, textarea, select") ? element.value
	: element.innerText ?? element.textContent`

func visible(selector string) string {
	return "[...document.querySelectorAll(" + quote(selector) + ")]" +
		".filter(element => element.checkVisibility({visibilityProperty: true}))"
}

// onElement makes an expression of a function's body, which is null for as long as there is no such element.
func onElement(selector, body string) string {
	return "(element => { if (!element) return null; " + body + " })(" + visible(selector) + "[0])"
}

func quote(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

func isTrue(value bool) bool { return value }

func run[T any](tab *Tab, action chromedp.Action[T]) (T, error) {
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, action)
}

// poll evaluates an expression until its value is accepted. It rides out errors, which a page gives while it loads.
func poll[T any](tab *Tab, what, expression string, accept func(T) bool) T {
	tab.t.Helper()
	deadline := time.Now().Add(patience)
	for {
		value, err := run(tab, chromedp.Evaluate[T](expression))
		if err == nil && accept(value) {
			return value
		}
		if time.Now().After(deadline) {
			tab.t.Fatalf("gave up waiting for %s; last saw %#v (error: %v)", what, value, err)
		}
		time.Sleep(pollInterval)
	}
}
