package browsertest_test

import (
	"testing"

	"molinete/internal/browsertest"
)

func TestATabKeepsItsRunThroughALockedDatabaseAndACrash(t *testing.T) {
	server := browsertest.Start(t, "-idle", "50ms")
	tab := server.Open("/play/garden")
	tab.AllowErrors("status of 503")
	waitStep(tab, 3)
	clickSteps(tab, "AB")
	unlock := lockDatabase(t, server)
	tab.Click("#share")
	tab.WaitText("#notice", "database is busy")
	clickSteps(tab, "A") // The run has left memory meanwhile.
	unlock()
	server.Kill()
	tab.Wait("#offline")
	server.Resume()
	tab.WaitCount("#offline", 0)
	tab.Click("#share")
	tab.Wait("#share-link")
	waitStep(server.Open(tab.Text("#share-link")), 6)
}

func TestATabThatIsTurnedAwayKeepsItsRunAndCarriesOn(t *testing.T) {
	tab := browsertest.Start(t).Open("/play/garden")
	waitStep(tab, 3)
	clickSteps(tab, "AB")
	// A frame of the same page has the same kept run, and is the tab too many.
	tab.Run(`new Promise(resolve => {
		dispatchEvent(new Event("pagehide"));
		window.others = Array.from({length: 31}, () => new WebSocket("ws://" + location.host + "/ws"));
		Promise.all(others.map(socket => new Promise(opened => socket.onopen = opened))).then(resolve);
	})`)
	tab.Run(`void document.body.append(Object.assign(document.createElement("iframe"), {src: location.href}))`)
	tab.WaitFor(`frames[0].document.querySelector("#notice")?.textContent.includes("32 Molinete tabs")`)
	tab.Run(`others.forEach(socket => socket.close())`)
	tab.WaitFor(`frames[0].document.body.dataset.connection === "online"`)
	tab.Run(`frames[0].document.querySelector("#share").click()`)
	tab.WaitFor(`frames[0].document.querySelector("#share-about").textContent.includes("step 2")`)
}
