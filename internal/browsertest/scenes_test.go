package browsertest_test

import (
	"fmt"
	"testing"

	"molinete/internal/browsertest"
	"molinete/internal/course/catalog"
)

// stepInScene steps a thread, and waits until the page shows that step.
func stepInScene(tab *browsertest.Tab, thread, times int) {
	for range times {
		tab.Wait(".scene[data-scene]")
		before := browsertest.Eval[string](tab, `document.querySelector(".scrubber").dataset.step`)
		tab.Click(fmt.Sprintf(`button[data-step="%d"]`, thread))
		tab.Wait(fmt.Sprintf(`.scrubber:not([data-step="%s"])`, before))
	}
}

// noteSceneAnimations collects the properties that the scene animates in window.animated.
const noteSceneAnimations = `
	window.animated = new Set();
	const animate = SVGElement.prototype.animate;
	SVGElement.prototype.animate = function (frames, options) {
		queueMicrotask(() => {
			if (this.closest(".scene")) for (const property of Object.keys(frames)) window.animated.add(property);
		});
		return animate.call(this, frames, options);
	};`

func TestAVisitorWalksInAndBackOut(t *testing.T) {
	server := browsertest.Start(t)
	for _, reduced := range []bool{false, true} {
		tab := server.Open("/play/garden", browsertest.Options{ReducedMotion: reduced})
		tab.WaitCount(`[data-visitor="queue"]`, 10)
		tab.Run(noteSceneAnimations)
		// A picture that comes hard on the last one is not animated.
		tab.Run(`window.setTimeout(() => { window.rested = true; }, 400)`)
		tab.WaitFor(`window.rested === true`)
		stepInScene(tab, 1, 1)
		tab.WaitCount(`[data-visitor="inside"]`, 1)
		tab.WaitFor(fmt.Sprintf(`animated.has("opacity") && animated.has("transform") === %t`, !reduced))
		tab.Click("#back")
		tab.Wait(`[data-inside="0"]`)
		tab.WaitFor(`!document.querySelector('[data-visitor="inside"], .scene-leaving, [data-moving]')`)
	}
}

func TestChoosingASceneKeepsTheRun(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/garden")
	stepInScene(tab, 1, 4)
	tab.Wait(`[data-count="1"]`)
	tab.Choose("[data-scene-chooser]", "general")
	tab.Wait(`[data-scene="general"] [data-cell="count"][data-value="1"]`)
	tab.Reload()
	tab.Wait(`[data-scene="general"] [data-cell="count"][data-value="1"]`)
	tab.Choose("[data-scene-chooser]", "garden count")
	tab.Wait(`[data-scene="garden"] [data-count="1"]`)
}

func TestALoafReachesItsTrayAndAReaderTheRoom(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/buffer-sem")
	stepInScene(tab, 1, 4)
	tab.Wait(`[data-slot="[0]"][data-full][data-value="1"]`)
	tab.Wait(`[data-cell="mutex"][data-holders="1"]`)
	tab.Go("/play/readers-writers")
	stepInScene(tab, 1, 4)
	tab.Wait(`[data-thread="1"][data-role="writer"][data-spot="room"]`)
	tab.Wait(`[data-board="1 writer"]`)
}

// textOutsideTheScene lists the words that stick out of the picture.
const textOutsideTheScene = `(() => {
	const frame = document.querySelector(".scene").getBoundingClientRect();
	return [...document.querySelectorAll(".scene text")].filter((text) => {
		const box = text.getBoundingClientRect();
		return box.width > 0 && (box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom);
	}).map((text) => text.textContent);
})()`

func TestEachSceneKeepsItsWordsInsideThePicture(t *testing.T) {
	tab := browsertest.Start(t).Open("/", browsertest.Options{Language: "es", ReducedMotion: true})
	seen := map[string]bool{}
	for _, scenario := range catalog.All() {
		if seen[scenario.Scene] {
			continue
		}
		seen[scenario.Scene] = true
		tab.Go("/play/" + scenario.Name)
		for thread := range 2 {
			stepInScene(tab, 1+thread, 1)
			if outside := browsertest.Eval[[]string](tab, textOutsideTheScene); len(outside) > 0 {
				t.Errorf("%s: %q", scenario.Name, outside)
			}
		}
	}

	tab.Go("/lessons/barber-and-smokers/smokers")
	tab.Wait(".scene[data-scene]")
	tab.WaitFor(`![...document.querySelectorAll(".scene text")].some((text) => text.textContent.endsWith("…"))`)
	tab.Resize(900, 600)
	tab.Go("/play/garden?lang=pt")
	tab.WaitFor(`document.querySelector("#play").getBoundingClientRect().right <= document.querySelector(".transport").getBoundingClientRect().right`)
}

func TestRegistersOverlapAndALoadGoesEarly(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/registers")
	clickSteps(tab, "AB")
	tab.Wait(`[data-thread="1"] [data-bar="write"][data-open]`)
	tab.Wait(`[data-thread="2"] [data-bar="read"][data-overlaps]`)
	tab.Go("/play/early-load")
	clickSteps(tab, "AA")
	tab.Wait(`[data-issued="x = 42"][data-pending]`)
	tab.Wait(`[data-seen="y = 0"][data-position="0"][data-early]`)
}
