package source

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
)

var directives = []string{
	"define", "undef", "include", "if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "else", "endif", "pragma",
	"error", "warning", "line", "ident",
}

func (c *copier) directive(token Token) {
	parts := token.Parts()
	if len(parts) == 0 {
		return
	}
	switch word := parts[0]; word.Text {
	case "include":
		c.include(token, parts)
	case "define":
		c.define(token, parts)
	case "if", "ifdef", "ifndef":
		c.conditionals++
		c.hasInclude(parts)
	case "elif":
		c.hasInclude(parts)
	case "endif":
		c.conditionals--
	case "error", "warning":
		text := strings.TrimSpace(token.Text[word.End()-token.Start:])
		note := c.file.Error(token.Start, i18n.M("c.error-directive", "directive", word.Text, "text", text))
		note.Warning = word.Text == "warning"
		c.note(token, note)
	case "pragma":
		c.pragma(token, parts)
	case "line", "ident":
		c.replace(token, "")
	default:
		c.otherDirective(token, word)
	}
}

func (c *copier) note(directive Token, note *diag.Diagnostic) {
	c.replace(directive, fmt.Sprintf("#pragma %s %d", NotePragma, len(c.unit.Notes)))
	c.unit.Notes = append(c.unit.Notes, *note)
}

func (c *copier) pragma(token Token, parts []Token) {
	if len(parts) > 1 && parts[1].Text == "pack" {
		c.pack(token, parts[2:])
		return
	}
	if len(parts) < 2 || parts[1].Text != "omp" {
		c.replace(token, "")
		return
	}
	note := c.file.Error(token.Start, i18n.M("c.openmp"))
	note.Warning = true
	c.note(token, note)
}

func (c *copier) otherDirective(token, word Token) {
	switch {
	case word.Kind == Number:
		c.replace(token, "")
	case !slices.Contains(directives, word.Text):
		note := c.file.Error(token.Start, i18n.M("c.unknown-directive", "name", word.Text))
		if likely := diag.Likely(word.Text, slices.Values(directives)); likely != "" {
			note.Message = i18n.M("c.did-you-mean", "problem", note.Message, "likely", "#"+likely)
			note.Fix = diag.Change(c.file.Edit(word.Start, word.Text, likely))
		}
		c.note(token, note)
	}
}

func (c *copier) define(token Token, parts []Token) {
	name, _ := definedName(parts)
	if value, overridden := c.Defines[name]; overridden {
		c.replace(token, "#define "+name+" "+value)
		return
	}
	c.unit.Parameters = c.unit.Parameters || takesArguments(parts)
	if constant := len(parts) < 3 || len(parts) == 3 && parts[2].Kind == Number; !constant && c.unit.Macro == 0 {
		c.unit.Macro = c.text.Len() + token.Start - c.copied
	}
	rest := restParameter(parts)
	for i, part := range parts {
		switch {
		case part.Start < c.copied:
		case part == rest:
			c.replace(part, "")
		case part.Text == rest.Text && part.Start > rest.Start:
			c.replace(part, "__VA_ARGS__")
		case part.Text == "," && strings.HasPrefix(c.file.Text[part.End():], "##"):
			c.replace(part, ", ") // the parser knows gcc's ", ## __VA_ARGS__" only with the space
		case part.Text == "__VA_OPT__":
			c.optionalComma(parts[i:])
		default:
			c.token(part)
		}
	}
}

func (c *copier) include(token Token, parts []Token) {
	name, local := includedName(token, parts)
	if name == "" {
		c.note(token, c.file.Error(token.Start, i18n.M("c.bad-include")))
		return
	}
	header := c.find(name, local)
	if header == nil {
		c.note(token, c.missingHeader(token, name, local))
		return
	}
	c.replace(token, "")
	certain := c.certain && c.conditionals == 0
	switch {
	case c.text.Len() > MaxUnitSize || len(c.open) > MaxNesting:
		c.tooLarge = c.file.Error(token.Start, i18n.M("c.includes-too-large"))
	case header.IsLibrary() && certain:
		c.libraryFile(header, c.included)
	case header.IsLibrary():
		c.libraryFile(header, map[*File]bool{})
	case slices.Contains(c.open, header):
	case strings.Contains(header.Text, "#pragma once"):
		c.once(header, func() { c.userFile(header, certain) })
	default:
		c.userFile(header, certain)
	}
}

// find looks where gcc does. Failing that it looks for one of the user's files by its name alone, since tabs in an
// editor have no folders.
func (c *copier) find(name string, local bool) *File {
	for _, place := range Places(name, local, c.file.Name, c.Folders) {
		if i := slices.IndexFunc(c.Files, func(f *File) bool { return path.Clean(f.Name) == place }); i >= 0 {
			return c.Files[i]
		}
	}
	library := c.Library.Header(name)
	if library != nil && !local {
		return library
	}
	for _, matches := range []func(*File) bool{
		func(f *File) bool { return path.Clean(f.Name) == path.Join(path.Dir(c.file.Name), name) },
		func(f *File) bool { return path.Base(f.Name) == path.Base(name) && f != c.file },
	} {
		if i := slices.IndexFunc(c.Files, matches); i >= 0 {
			return c.Files[i]
		}
	}
	return library
}

// Places lists the paths that a file's #include may mean, in order: beside that file if the name is in quotes, and
// then in each folder. A molinete.h in a folder is there for gcc, and is passed over.
func Places(name string, local bool, includer string, folders []string) (places []string) {
	if local {
		places = append(places, path.Join(path.Dir(includer), name))
	}
	for _, folder := range folders {
		if place := path.Join(folder, name); name != "molinete.h" && place != path.Clean(includer) {
			places = append(places, place)
		}
	}
	return places
}

// missingHeader only warns of a system header: many are included and never used.
func (c *copier) missingHeader(token Token, name string, local bool) *diag.Diagnostic {
	at := token.Start + strings.Index(token.Text, name)
	note := c.file.Error(at, i18n.M("c.unknown-header", "name", name))
	if len(c.unit.Notes) > maxExplainedNotes {
		note.Warning = !local
		return note
	}
	likely := diag.Likely(name, slices.Values(c.Library.HeaderNames()))
	switch {
	case likely != "" && !local && diag.Distance([]rune(strings.ToLower(name)), []rune(likely)) <= 1:
		note.Warning, note.Message = true, i18n.M("c.did-you-mean", "problem", note.Message, "likely", likely)
		note.Fix = diag.Change(c.file.Edit(at, name, likely))
	case local:
		note.Message = i18n.M("c.missing-file", "name", name)
	case path.Ext(name) == "" || name == "bits/stdc++.h":
		note.Message = i18n.M("c.is-cpp", "sign", "<"+name+">")
	default:
		note.Warning = true
	}
	return note
}
