// Package templates renders the pages. Each takes a [Page], which says who is reading, and wraps itself in [Layout].
package templates

import (
	"net/url"
	"slices"
	"strings"

	"molinete/internal/i18n"
)

// Page is what every page knows about the request that it answers.
type Page struct {
	Lang i18n.Lang
	// Prefix is the path that the site is served under, such as "/molinete". It is empty at the root.
	Prefix string
	// Query is the request's query, which the language menu keeps.
	Query url.Values
	// Nonce lets the editor add its style sheet under the content security policy.
	Nonce string
	// Viewer is who has signed in.
	Viewer Viewer
}

// Viewer is who a browser has signed in as: a student, a teacher, both or neither.
type Viewer struct {
	Student, Class, Teacher string // their names
	// Seat stands for them, and is empty for nobody. What the browser kept under another seat is thrown away.
	Seat string
}

// Head is what a page asks of [Layout].
type Head struct {
	// Title comes before the product's name. It may be empty.
	Title string
	// Styles are paths under static/css, and Scripts are modules under static/js.
	Styles, Scripts []string
	// Texts are the message areas that the page's scripts use. They always have "common", "shell" and "editor".
	Texts []string
	// Class is the body's class.
	Class string
}

// T translates a message for the reader.
func (p Page) T(id string, namesAndValues ...any) string { return p.Lang.T(id, namesAndValues...) }

// URL turns a route such as "/play" into a link.
func (p Page) URL(route string) string { return p.Prefix + route }

// Static gives the link to a file under web/static.
func (p Page) Static(path string) string { return p.Prefix + "/static/" + path }

func (p Page) inLanguage(lang i18n.Lang) string {
	query := url.Values{"lang": {string(lang)}}
	for name, values := range p.Query {
		if name != "lang" {
			query[name] = values
		}
	}
	return "?" + query.Encode()
}

func (h Head) fullTitle() string {
	if h.Title == "" {
		return "Molinete"
	}
	return h.Title + " · Molinete"
}

func (h Head) areas() []string { return append([]string{"common", "shell", "editor"}, h.Texts...) }

// with adds another's styles, scripts, texts and class.
func (h Head) with(more Head) Head {
	add := func(have, more []string) []string {
		return slices.Concat(have, slices.DeleteFunc(slices.Clone(more), func(name string) bool { return slices.Contains(have, name) }))
	}
	h.Styles, h.Scripts, h.Texts = add(h.Styles, more.Styles), add(h.Scripts, more.Scripts), add(h.Texts, more.Texts)
	h.Class = strings.TrimSpace(h.Class + " " + more.Class)
	return h
}

// forViewer adds what the bar of a student's class needs.
func (h Head) forViewer(v Viewer) Head {
	if v.Student == "" {
		return h
	}
	return h.with(Head{Styles: []string{"classroom/common.css", "classroom/strips.css"}, Scripts: []string{"classroom/student.js"}, Texts: []string{"student"}, Class: "in-class"})
}
