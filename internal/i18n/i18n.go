// Package i18n holds every sentence that a user reads, in English, Spanish and Portuguese.
//
// The rest of the code emits a [Message]: an id and its arguments. The sentences are in messages/AREA.toml, where
// the table [null] of fault.toml has the id "fault.null" and holds the three languages side by side:
//
//	[steps]
//	en = { one = "{{.count}} step", other = "{{.count}} steps" }
//	es = { one = "{{.count}} paso", other = "{{.count}} pasos" }
//	pt = { one = "{{.count}} passo", other = "{{.count}} passos" }
//
// A text is a string or, as here, plural forms chosen by the argument "count". Placeholders are always the bare
// {{.name}}, so that the browser can fill in the same texts.
package i18n

import (
	"fmt"
	"slices"
	"strings"

	goi18n "github.com/nicksnyder/go-i18n/v2/i18n"
)

// Message is a sentence that has not been put into a language yet.
type Message struct {
	ID   string
	Args Args
}

// Args fill a message's placeholders: a name and then its value, for each. A Message or a List among the values is
// translated too.
type Args []any

// Get gives the last value with that name, or nil.
func (a Args) Get(name string) any {
	for i := len(a)&^1 - 2; i >= 0; i -= 2 {
		if a[i] == name {
			return a[i+1]
		}
	}
	return nil
}

// Add sets further names and values. A copy made earlier must not be added to as well.
func (a *Args) Add(namesAndValues ...any) { *a = append(*a, namesAndValues...) }

// List is an argument that reads "a, b and c". Its items are strings or Messages.
type List []any

// M makes a message from its id and its arguments, given as a name and then a value.
func M(id string, namesAndValues ...any) Message { return Message{id, slices.Clip(namesAndValues)} }

// Error lets a message travel as an error. It reads in English.
func (m Message) Error() string { return English.Text(m) }

// T translates the message that [M] makes of the same arguments.
func (l Lang) T(id string, namesAndValues ...any) string {
	if text, ok := l.quickText(id, namesAndValues); ok {
		return l.fill(text, namesAndValues)
	}
	return l.localise(Message{strings.Clone(id), slices.Clone(namesAndValues)}) // copies, so that the usual call allocates neither
}

// Text translates a message. An id that the catalogue lacks comes back as it is.
func (l Lang) Text(m Message) string { return l.T(m.ID, m.Args...) }

func (l Lang) localise(m Message) string {
	name, _, _ := strings.Cut(m.ID, ".")
	load, ok := areas[name]
	if !ok {
		return m.ID
	}
	data := make(map[string]any, len(m.Args)/2)
	for i := 0; i+1 < len(m.Args); i += 2 {
		name, _ := m.Args[i].(string)
		data[name] = l.argument(m.Args[i+1])
	}
	area := load()
	config := &goi18n.LocalizeConfig{MessageID: m.ID, TemplateData: data}
	if area.texts[m.ID].in(English).One != "" {
		// The CLDR rules make 0 singular in Portuguese, which is not how Brazilians count.
		if config.PluralCount = m.Args.Get("count"); fmt.Sprint(config.PluralCount) == "0" {
			config.PluralCount = 2
		}
	}
	text, err := goi18n.NewLocalizer(area.bundle(), string(l)).Localize(config)
	if err != nil && text == "" {
		return m.ID
	}
	return text
}

// Sentences translates messages and joins them into a paragraph.
func (l Lang) Sentences(messages []Message) string {
	texts := make([]string, len(messages))
	for i, m := range messages {
		texts[i] = l.Text(m)
	}
	return strings.Join(texts, " ")
}

func (l Lang) argument(value any) any {
	switch value := value.(type) {
	case Message:
		return l.Text(value)
	case List:
		return l.list(value)
	default:
		return value
	}
}

func (l Lang) list(items List) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = fmt.Sprint(l.argument(item))
	}
	last := len(texts) - 1
	if last < 1 {
		return strings.Join(texts, "")
	}
	return l.T("common.and", "first", strings.Join(texts[:last], ", "), "last", texts[last])
}
