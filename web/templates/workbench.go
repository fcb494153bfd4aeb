package templates

import (
	"github.com/a-h/templ"

	"molinete/internal/classroom/work"
	"molinete/internal/session/saved"
)

// Origin says where the run that a workbench opens with comes from.
type Origin string

// The origins.
const (
	FromPlayground Origin = "playground"
	FromScenario   Origin = "scenario"
	FromLink       Origin = "link"
	// FromServer is a run that others move too, so the tab neither opens nor keeps it.
	FromServer Origin = "server"
)

// Opening is what a workbench page starts with. Its script reads it as JSON.
type Opening struct {
	Document saved.Document `json:"document"`
	Origin   Origin         `json:"origin"`
	// Embedded leaves out the top bar and the editor, for a frame in a course page.
	Embedded bool `json:"embedded"`
	// Topic, which may be empty, and Title name the program in the top bar.
	Topic string `json:"-"`
	Title string `json:"-"`
	// Socket is the query of the page's WebSocket, which says what it is for.
	Socket string `json:"socket,omitempty"`
	// Resume, if set, is a saved run to carry on from when the tab has kept none.
	Resume any  `json:"resume,omitempty"`
	Work   Work `json:"work"`
	// TabOnly keeps edits and their history in the tab: a teacher's browser may be a lab's, and what they try is no work to keep.
	TabOnly bool `json:"tab_only,omitempty"`
	// Strip stands under the top bar, and Extra is what it needs in the page's head.
	Strip templ.Component `json:"-"`
	Extra Head            `json:"-"`
	// Aside stands beside the panels.
	Aside templ.Component `json:"-"`
}

// Work says which working copy a page shows, and whose.
type Work struct {
	Key string `json:"key"`
	// Student is the id of the one who is signed in. Anyone else's work is kept by their browser.
	Student string     `json:"student"`
	Copy    *work.Copy `json:"copy"`
}

func (o Opening) head() Head {
	head := Head{
		Title:   o.Title,
		Scripts: []string{"workbench/main.js"},
		Texts:   []string{"bench", "scene", "checking", "property", "fences", "work"},
		Class:   "workbench",
		Styles: []string{
			"scenes.css", "workbench/layout.css", "workbench/code.css", "workbench/dock.css", "workbench/tabs.css",
			"workbench/machine.css", "workbench/output.css", "workbench/editing.css", "workbench/small.css",
			"workbench/check.css", "workbench/outcomes.css", "workbench/optimiser.css", "work.css",
		},
	}
	if o.Embedded {
		head.Class += " embedded"
	}
	return head.with(o.Extra)
}
