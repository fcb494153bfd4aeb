package catalog

import (
	"fmt"
	"strings"

	"github.com/BurntSushi/toml"

	"molinete"
	"molinete/internal/i18n"
)

type texts struct {
	Title   map[i18n.Lang]string
	Blurb   map[i18n.Lang]string
	Hint    map[i18n.Lang]string
	Comment map[i18n.Lang]string
	Threads map[i18n.Lang][]string
}

func loadTexts(path string) texts {
	var loaded texts
	meta, err := toml.DecodeFS(molinete.Scenarios, path, &loaded)
	if err == nil && len(meta.Undecoded()) > 0 {
		err = fmt.Errorf("unknown key %s", meta.Undecoded()[0])
	}
	if err != nil {
		panic(fmt.Errorf("%s: %w", path, err))
	}
	return loaded
}

// Title names the scenario for a reader.
func (s *Scenario) Title(lang i18n.Lang) string { return s.texts().Title[lang] }

// TopicTitle names its topic.
func (s *Scenario) TopicTitle(lang i18n.Lang) string { return s.Topic.Title(lang) }

// Blurb is the line that invites a reader to open it.
func (s *Scenario) Blurb(lang i18n.Lang) string { return s.texts().Blurb[lang] }

// OpeningComment is the lines at the top of Source, which tell its story in English.
func (s *Scenario) OpeningComment() string {
	length := 0
	for line := range strings.Lines(s.Source) {
		if !strings.HasPrefix(line, "//") {
			break
		}
		length += len(line)
	}
	return s.Source[:length]
}

// About is the opening comment as a paragraph in a reader's language.
func (s *Scenario) About(lang i18n.Lang) string {
	if lang != i18n.English {
		return s.texts().Comment[lang]
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(s.OpeningComment(), "//", "")), " ")
}

// Hint says what to try first. It may be empty.
func (s *Scenario) Hint(lang i18n.Lang) string { return s.texts().Hint[lang] }

// ThreadNames names its first threads in order of creation, from thread 1. It may be empty.
func (s *Scenario) ThreadNames(lang i18n.Lang) []string { return s.texts().Threads[lang] }
