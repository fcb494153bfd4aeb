package browsertest_test

import (
	"testing"

	"molinete/internal/browsertest"
)

// A Connection drives a live session, which a plain socket follows in whole frames.
const compareFrames = `void (async () => {
	const { Connection } = await import("/static/js/workbench/connection.js");
	const source = "int x, y[3]; int main(void) { for (;;) y[x++ % 3] += x; }";
	const { id } = await (await fetch("/api/v1/live", { method: "POST", body: JSON.stringify({ source }) })).json();
	const sorted = (_, v) => (v?.constructor === Object ? Object.fromEntries(Object.entries(v).sort(([a], [b]) => (a < b ? -1 : 1))) : v);
	const text = ({ view, controls }) => JSON.stringify([{ ...view, timeline: { ...view.timeline, chips: 0 } }, controls], sorted);
	let completed, whole, opened, answered, changes = 0;
	const next = (set) => new Promise(set);
	const plain = new WebSocket("ws://" + location.host + "/ws?live=" + id);
	plain.onmessage = ({ data }) => {
		const message = JSON.parse(data);
		if (message.type === "frame") whole = message;
		if (message.type === "reply") answered();
	};
	await next((resolve) => (plain.onopen = resolve));
	window.WebSocket = class extends WebSocket {
		constructor(url) {
			super(url);
			this.addEventListener("message", ({ data }) => (changes += "changes" in JSON.parse(data)));
		}
	};
	const connection = new Connection("/ws?live=" + id, "", { opened: () => opened(), frame: (frame) => (completed = frame) });
	for (let step = 0; step < 30; step++) {
		if (step % 15 === 0) await next((resolve) => (opened = resolve));
		await connection.ask({ type: step % 4 === 3 ? "back" : "next" });
		await next((resolve) => ((answered = resolve), plain.send('{"type": "decode", "id": 1}')));
		if (text(completed) !== text(whole)) return (window.result = text(completed) + " is not " + text(whole));
		if (step === 14) connection.retryLater();
	}
	window.result = changes >= 28 ? "equal" : "only " + changes + " frames were changes";
})()`

func TestThePageAsksForChangesAndEndsUpWithWholeFrames(t *testing.T) {
	tab := browsertest.Start(t).Open("/glossary")
	tab.Run(compareFrames)
	tab.WaitFor(`window.result !== undefined`)
	if result := browsertest.Eval[string](tab, `window.result`); result != "equal" {
		t.Error(result)
	}
}
