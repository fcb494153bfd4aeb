package session

import (
	"flag"
	"fmt"
	"io"
	"strings"

	"molinete/internal/course/catalog"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
)

// FromScenario gives the document that a scenario opens as.
func FromScenario(scenario *catalog.Scenario) (saved.Document, error) {
	doc := saved.Document{
		Version: saved.Version, Source: scenario.Source, Name: scenario.Name + ".c",
		Scenario: scenario.Name, Scene: sceneOf(scenario),
	}
	flags := flag.NewFlagSet(scenario.Name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&doc.Optimise, "O", false, "")
	doc.Machine.AddFlags(flags)
	if err := flags.Parse(scenario.Machine); err != nil {
		return doc, fmt.Errorf("the machine of %s: %w", scenario.Name, err)
	}
	return doc, nil
}

func sceneOf(scenario *catalog.Scenario) string {
	return strings.TrimSpace(scenario.Scene + " " + strings.Join(scenario.SceneArgs, " "))
}

// findScenario keeps a document's scenario through edits, but not once another program has been pasted over it: its
// title, its scene and its threads' names would then be wrong.
func (p *Program) findScenario() {
	doc := &p.Document
	scenario, known := catalog.Find(doc.Scenario)
	switch {
	case !known:
	case resembles(doc.Source, scenario.Source):
		p.scenario = scenario
	default:
		doc.Scenario = ""
		if doc.Scene == sceneOf(scenario) {
			doc.Scene = ""
		}
		if doc.Name == scenario.Name+".c" && len(doc.Files) == 0 {
			doc.Name = ""
		}
	}
}

// resembles reports whether a source still has half of the lines that set the original apart from other programs.
func resembles(source, original string) bool {
	const shortestTelling = 8
	present := map[string]bool{}
	for line := range strings.Lines(source) {
		present[strings.TrimSpace(line)] = true
	}
	telling, kept := 0, 0
	for line := range strings.Lines(original) {
		line = strings.TrimSpace(line)
		common := strings.HasPrefix(line, "#include") || strings.HasPrefix(line, "return") || strings.HasPrefix(line, "int main")
		if len(line) < shortestTelling || common {
			continue
		}
		if telling++; present[line] {
			kept++
		}
	}
	return 2*kept >= telling
}

// Heading names a document for a reader. The topic is empty unless it is a scenario.
func Heading(doc saved.Document, lang i18n.Lang) (topic, title string) {
	program := Program{Document: doc}
	program.findScenario()
	return program.heading(lang)
}

func (p *Program) heading(lang i18n.Lang) (topic, title string) {
	switch {
	case p.scenario != nil:
		return p.scenario.Topic.Title(lang), p.scenario.Title(lang)
	case p.Document.Name == "" || p.Document.Name == saved.DefaultName:
		return "", lang.T("run.own-program")
	default:
		return "", p.Document.Name
	}
}

// about gives a scenario's opening comment to a reader, for as long as the source has it. A lesson's does not.
func (p *Program) about(lang i18n.Lang) string {
	if !p.keepsOpeningComment() {
		return ""
	}
	return p.scenario.About(lang)
}

func (p *Program) keepsOpeningComment() bool {
	return p.scenario != nil && strings.HasPrefix(p.Document.Source, p.scenario.OpeningComment())
}
