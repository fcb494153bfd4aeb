// Package narrate puts the steps of a run into words: a sentence for each, a chip for the timeline, and a row for a
// thread's card.
//
// Each is found in the catalogue by the kind of the step's event, with the engine's own brief text to fall back on.
// So a new kind of event reads tolerably at once, and well as soon as messages/narrate.toml has it.
package narrate

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// longestSubject is the longest name of a function that is still repeated in each sentence.
const longestSubject = 16

// Cast names the threads of a run for one reader.
type Cast struct {
	Lang i18n.Lang
	// Given are the names of the threads, from thread 1. Any may be missing or empty.
	Given   []string
	Machine *engine.Machine
}

func (c Cast) isNamed(thread int) bool {
	return thread >= 1 && thread <= len(c.Given) && c.Given[thread-1] != ""
}

// isChild reports whether a thread is the first of a process that was forked.
func (c Cast) isChild(thread int) bool {
	return thread >= 1 && thread < c.Machine.Threads() && c.Machine.Thread(thread).Process() == thread
}

// Name is what stands beside a thread's badge: its given name, or else its function's.
func (c Cast) Name(thread int) string {
	if c.isNamed(thread) {
		return c.Given[thread-1]
	}
	if thread < 1 || thread >= c.Machine.Threads() {
		return engine.ThreadName(thread)
	}
	return c.Machine.Entry(thread).Name
}

// Subject names a thread in a sentence, with its letter unless its name alone says which it is.
func (c Cast) Subject(thread int) string {
	name := c.Name(thread)
	given := c.isNamed(thread)
	unique := given && slices.Index(c.Given, name) == thread-1 && !slices.Contains(c.Given[thread:], name)
	if unique || name == engine.ThreadName(thread) {
		return name
	}
	if !given && len(name) > longestSubject {
		return engine.ThreadName(thread)
	}
	return name + " " + engine.ThreadName(thread)
}

// Subjects lists threads, for a message.
func (c Cast) Subjects(threads []int) i18n.List {
	mostNamed := 4
	if len(threads) == mostNamed+1 { // a name is no longer than "1 more"
		mostNamed++
	}
	var names i18n.List
	for _, thread := range threads[:min(len(threads), mostNamed)] {
		names = append(names, c.Subject(thread))
	}
	if more := len(threads) - mostNamed; more > 0 {
		names = append(names, i18n.M("narrate.more", "count", more))
	}
	return names
}
