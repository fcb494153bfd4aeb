package lesson

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/yuin/goldmark"

	"molinete/internal/i18n"
)

// Markdown is prose from a lesson's file.
type Markdown string

// HTML renders it. Raw HTML and unsafe links are left out.
func (m Markdown) HTML() string {
	var html strings.Builder
	_ = goldmark.Convert([]byte(m), &html) // Only the writer can fail.
	return html.String()
}

// Plain gives it without the marks of code and emphasis, a paragraph to a line.
func (m Markdown) Plain() string {
	return strings.NewReplacer("`", "", "**", "", "\n\n", "\n\n", "\n", " ").Replace(string(m))
}

// Text is a part's prose in one language.
type Text struct {
	Body  Markdown
	Hints []Markdown
	// After is shown once the goal is met, or the answer has been given.
	After Markdown
}

// section is a heading's line and all that stands under it.
type section struct{ heading, body string }

// sections cuts Markdown at the headings that start with mark. The lead is what comes before the first.
func sections(text, mark string) (lead string, list []section) {
	pieces := strings.Split("\n"+text, "\n"+mark+" ")
	for _, piece := range pieces[1:] {
		heading, body, _ := strings.Cut(piece, "\n")
		list = append(list, section{strings.TrimSpace(heading), strings.TrimSpace(body)})
	}
	return strings.TrimSpace(pieces[0]), list
}

// readPage reads a file that has a title, a lead and sections.
func readPage(files fs.FS, name string) (title, lead string, list []section, err error) {
	file, err := fs.ReadFile(files, name)
	if err != nil {
		return "", "", nil, err
	}
	_, top := sections(strings.ReplaceAll(string(file), "\r\n", "\n"), "#")
	if len(top) != 1 {
		return "", "", nil, errors.New("it needs one # title")
	}
	if lead, list = sections(top[0].body, "##"); lead == "" {
		err = errors.New("it needs a line under its title")
	}
	return top[0].heading, lead, list, err
}

func (l *Lesson) readTexts(files fs.FS, dir string) error {
	l.Title, l.Blurb = map[i18n.Lang]string{}, map[i18n.Lang]string{}
	for _, part := range l.Parts {
		part.Texts = map[i18n.Lang]*Text{}
	}
	for _, lang := range i18n.Languages {
		if err := l.readText(files, dir, lang); err != nil {
			return fmt.Errorf("%s.md: %w", lang, err)
		}
	}
	return nil
}

func (l *Lesson) readText(files fs.FS, dir string, lang i18n.Lang) error {
	title, blurb, written, err := readPage(files, dir+"/"+string(lang)+".md")
	if err != nil {
		return err
	}
	if len(written) != len(l.Parts) {
		return fmt.Errorf("it has %d parts, and lesson.toml has %d", len(written), len(l.Parts))
	}
	l.Title[lang], l.Blurb[lang] = title, Markdown(blurb).Plain()
	for i, part := range l.Parts {
		if written[i].heading != part.Name {
			return fmt.Errorf("part %d is headed %q, not %q", i+1, written[i].heading, part.Name)
		}
		if part.Texts[lang], err = parseText(written[i].body); err != nil {
			return fmt.Errorf("%s: %w", part.Name, err)
		}
	}
	return nil
}

func parseText(written string) (*Text, error) {
	body, rest := sections(written, "###")
	text := &Text{Body: Markdown(body)}
	for _, s := range rest {
		switch s.heading {
		case "hint":
			text.Hints = append(text.Hints, Markdown(s.body))
		case "after":
			text.After = Markdown(s.body)
		default:
			return nil, fmt.Errorf("the heading %q is neither hint nor after", s.heading)
		}
	}
	if text.Body == "" || text.After == "" || len(text.Hints) == 0 {
		return nil, errors.New("it needs a text, a hint and an after")
	}
	return text, nil
}
