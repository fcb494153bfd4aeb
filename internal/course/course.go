// Package course turns the catalogue's scenarios into documents, and finds the scenario of a document. The catalogue
// itself imports none of the packages that run programs, so that their tests can read it.
package course

import (
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"

	"molinete/internal/course/catalog"
	"molinete/internal/hw"
	"molinete/internal/jobs"
	"molinete/internal/lang/c"
	"molinete/internal/session/saved"
)

// Document gives the document that a scenario opens as.
func Document(s *catalog.Scenario) saved.Document {
	doc := saved.Document{Version: saved.Version, Source: s.Source, Name: s.Name + ".c", Scenario: s.Name, Scene: sceneSpec(s)}
	if err := MachineFlags(&doc).Parse(s.Machine); err != nil {
		panic(fmt.Errorf("the machine of %s: %w", s.Name, err))
	}
	return doc
}

// MachineFlags gives the command-line flags that set a document's machine and optimiser.
func MachineFlags(doc *saved.Document) *flag.FlagSet {
	flags := flag.NewFlagSet("machine", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&doc.Optimise, "O", doc.Optimise, "")
	doc.Machine.AddFlags(flags)
	return flags
}

func sceneSpec(s *catalog.Scenario) string {
	return strings.TrimSpace(s.Scene + " " + strings.Join(s.SceneArgs, " "))
}

// ScenarioOf gives a document's scenario, or nil. That lasts through edits, but not once another program has been
// pasted over it: its title, scene and threads' names would then be wrong, so they are taken out of the document.
func ScenarioOf(doc *saved.Document) saved.Scenario {
	scenario, known := catalog.Find(doc.Scenario)
	if !known {
		return nil
	} else if resembles(doc.Source, scenario.Source) {
		return scenario
	}
	if doc.Scenario = ""; doc.Scene == sceneSpec(scenario) {
		doc.Scene = ""
	}
	if doc.Name == scenario.Name+".c" && len(doc.Files) == 0 {
		doc.Name = ""
	}
	return nil
}

// resembles reports whether a source still has half of the lines that set the original apart from other programs.
func resembles(source, original string) bool {
	const shortestDistinctive = 8
	present := map[string]bool{}
	for line := range strings.Lines(source) {
		present[strings.TrimSpace(line)] = true
	}
	distinctive, kept := 0, 0
	for line := range strings.Lines(original) {
		line = strings.TrimSpace(line)
		common := strings.HasPrefix(line, "#include") || strings.HasPrefix(line, "return") || strings.HasPrefix(line, "int main")
		if len(line) < shortestDistinctive || common {
			continue
		}
		if distinctive++; present[line] {
			kept++
		}
	}
	return 2*kept >= distinctive
}

// SmallerSizes gives the sizes that a document's scenario names for the weaker models, where they are below its own.
func SmallerSizes(doc saved.Document) jobs.Sizes {
	scenario, found := ScenarioOf(&doc).(*catalog.Scenario)
	if !found {
		return nil
	}
	sizes := jobs.Sizes{}
	constants := append(doc.Constants(), c.Constant{Name: jobs.BufferSize, Value: strconv.Itoa(doc.Machine.WithDefaults().Buffer)})
	for _, model := range hw.Models {
		sizes[model] = map[string]string{}
		for _, constant := range constants {
			if size := scenario.Sizes[string(model)][constant.Name]; below(size, constant.Value) {
				sizes[model][constant.Name] = size
			}
		}
	}
	return sizes
}

func below(a, b string) bool {
	x, errX := strconv.ParseInt(a, 0, 64)
	y, errY := strconv.ParseInt(b, 0, 64)
	return errX == nil && errY == nil && x < y
}
