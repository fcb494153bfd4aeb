// Package catalog reads the scenarios that ship with Molinete. docs/scenarios.md gives the form of their files.
//
// Files are parsed when first asked for, which keeps the command line quick to start. They are embedded and a test
// reads them all, so a malformed one is a panic.
package catalog

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"molinete"
)

// Scenario is a program with the machine that it is meant for. It is shared: do not change it.
type Scenario struct {
	Name string
	// Source is the C that the student sees, without the block of settings.
	Source string
	Topic  Topic
	// Order places it within its topic.
	Order int
	// Machine is its default machine as command-line flags, such as "-model", "tso".
	Machine []string
	// Scene names one of the scenes of docs/scenes.md, or is empty to work it out. SceneArgs are the words after it.
	Scene     string
	SceneArgs []string
	// Sizes gives, by memory model, the smaller macro values with which to check it on that model.
	// The name "-buffer" stands for the entries of a store buffer.
	Sizes map[string]map[string]string
	// Checks are the verdicts that it is known to have.
	Checks []Check

	texts func() texts
}

var scenarios = sync.OnceValue(func() map[string]func() *Scenario {
	entries, _ := molinete.Scenarios.ReadDir("scenarios")
	loaders := make(map[string]func() *Scenario, len(entries))
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), ".c"); ok {
			loaders[name] = sync.OnceValue(func() *Scenario { return load(name) })
		}
	}
	return loaders
})

func load(name string) *Scenario {
	path := "scenarios/" + name
	file, _ := fs.ReadFile(molinete.Scenarios, path+".c")
	scenario, err := parse(name, string(file))
	if err != nil {
		panic(fmt.Errorf("%s.c: %w", path, err))
	}
	scenario.texts = sync.OnceValue(func() texts { return loadTexts(path + ".toml") })
	return scenario
}

// Find returns the scenario of that name.
func Find(name string) (*Scenario, bool) {
	load, ok := scenarios()[name]
	if !ok {
		return nil, false
	}
	return load(), true
}

// Names lists the scenarios' names alphabetically, without reading their files.
func Names() []string { return slices.Sorted(maps.Keys(scenarios())) }

// All lists the scenarios in teaching order.
func All() []*Scenario {
	all := make([]*Scenario, 0, len(scenarios()))
	for _, load := range scenarios() {
		all = append(all, load())
	}
	slices.SortFunc(all, func(a, b *Scenario) int {
		return cmp.Or(
			cmp.Compare(slices.Index(Topics, a.Topic), slices.Index(Topics, b.Topic)),
			cmp.Compare(a.Order, b.Order),
			cmp.Compare(a.Name, b.Name),
		)
	})
	return all
}
