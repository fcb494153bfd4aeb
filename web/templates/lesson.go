package templates

import (
	"strings"

	"molinete/internal/check"
	"molinete/internal/course/lesson"
	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// Progress is the keys of the parts that a student has done. It is nil for a visitor, whose browser keeps them.
type Progress []string

// LessonOpening is the workbench with a lesson's part beside it.
func LessonOpening(p Page, part *lesson.Part, progress Progress) Opening {
	extra := Head{
		Styles: []string{"progress.css", "workbench/lesson.css"}, Scripts: []string{"lessons/part.js"}, Texts: []string{"lesson"},
		Class: "with-lesson",
	}
	if part.Lesson.Simple {
		extra.Class += " simple"
	} else if topic := part.Lesson.Topic; topic == "hardware-and-memory" || topic == "locks-in-the-os" {
		extra.Class += " on-hardware" // the others open on the Variables tab
	}
	return Opening{
		Document: part.Program, Origin: FromScenario, Aside: lessonPanel(p, part, progress), Extra: extra,
		Topic: part.Lesson.Topic.Title(p.Lang), Title: part.Scenario.Title(p.Lang),
	}
}

// keysOf lists a lesson's parts for js/lessons/progress.js.
func keysOf(l *lesson.Lesson) string {
	keys := make([]string, len(l.Parts))
	for i, part := range l.Parts {
		keys[i] = part.Key()
	}
	return strings.Join(keys, " ")
}

// machineOf names the settings on which a part's goal depends.
func machineOf(p Page, part *lesson.Part) (settings []string) {
	machine := part.Program.Machine.WithDefaults()
	add := func(applies bool, setting string) {
		if applies {
			settings = append(settings, setting)
		}
	}
	for _, model := range part.Models() {
		add(!part.Lesson.Simple, p.T("bench.model-"+string(model)))
	}
	add(machine.Cores > 0, p.T("lesson.cores", "count", machine.Cores))
	add(part.Program.Optimise, p.T("bench.optimiser"))
	add(machine.Wake == engine.Wake("fifo"), "FIFO")
	add(machine.Spurious, p.T("bench.setting-spurious"))
	return settings
}

// translation is a term's name in another language.
type translation struct {
	lang i18n.Lang
	name string
}

// glossaryEntry is a term with its names in the other languages.
type glossaryEntry struct {
	lesson.Term
	translations []translation
}

// glossaryEntries parts the checker's properties from the other terms.
func glossaryEntries(lang i18n.Lang) (properties, terms []glossaryEntry) {
	for i, term := range lesson.Glossaries()[lang].Terms {
		entry := glossaryEntry{Term: term}
		for _, other := range i18n.Languages {
			if other != lang {
				entry.translations = append(entry.translations, translation{other, lesson.Glossaries()[other].Terms[i].Name})
			}
		}
		if _, err := check.ParseProperties(term.Key); err == nil {
			properties = append(properties, entry)
		} else {
			terms = append(terms, entry)
		}
	}
	return properties, terms
}
