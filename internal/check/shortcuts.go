package check

import (
	"strings"

	"molinete/internal/check/space"
	"molinete/internal/i18n"
)

// The shortcuts that are not reductions of the search, for [Options.Without]. Each is argued where it is made.
const (
	AbstractValues = space.FreezeCounters << (iota + 1) // random and clock values that decide nothing are 0 (engine/taint)
	SkipDelays                                          // loops that only count are not run (engine/delay.go)
	ShareModels                                         // the answer for sc may stand for every model (anymodel.go)
)

// Shortcuts names all that can be switched off. "all" is the reductions alone, since without the others many programs
// have no end of states.
var Shortcuts = map[string]space.Reduction{
	"quiet": space.MergeQuiet, "independent": space.MergeIndependent, "releases": space.MergeReleases,
	"spin": space.SpinAsWait, "symmetry": space.Symmetry, "all": space.AllReductions,
	"counters": space.FreezeCounters, "values": AbstractValues, "delays": SkipDelays, "models": ShareModels,
}

// ParseShortcuts reads names, each of which may be a list with commas. Its error is an [i18n.Message].
func ParseShortcuts(names ...string) (set space.Reduction, err error) {
	for name := range strings.SplitSeq(strings.Join(names, ","), ",") {
		shortcut, known := Shortcuts[strings.TrimSpace(name)]
		if !known {
			return 0, i18n.M("check.no-shortcut", "name", name)
		}
		set |= shortcut
	}
	return set, nil
}
