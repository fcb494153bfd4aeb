package browsertest

import (
	"os"
	"path/filepath"
)

const findViolations = `axe.run({preload: false}).then(({violations}) => violations
	.filter(({impact}) => impact === "serious" || impact === "critical")
	.flatMap(({id, nodes}) => nodes.map(({target, failureSummary}) => id + " at " + target + ": " + failureSummary)))`

// CheckAccessibility fails the test for each serious fault that axe-core finds in the page as it stands.
func (tab *Tab) CheckAccessibility() {
	tab.t.Helper()
	axe, err := os.ReadFile(filepath.Join(root(), "node_modules", "axe-core", "axe.min.js"))
	if err != nil {
		Lacking(tab.t, "axe-core (run npm ci)")
	}
	tab.Settle()
	tab.Run(string(axe) + ";null")
	for _, violation := range Eval[[]string](tab, findViolations) {
		tab.t.Error(violation)
	}
}

// CheckFitsWidth fails the test if the page scrolls sideways.
func (tab *Tab) CheckFitsWidth() {
	tab.t.Helper()
	if excess := Eval[int](tab, "document.documentElement.scrollWidth - innerWidth"); excess > 0 {
		tab.t.Errorf("the page is %d pixels wider than the window", excess)
	}
}
