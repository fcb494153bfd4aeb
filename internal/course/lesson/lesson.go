// Package lesson reads the lessons that ship with Molinete, and judges their goals. docs/lessons.md gives the form of
// their files.
//
// The files are embedded and a test reads them all, so a malformed one is a panic.
package lesson

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"sync"

	"github.com/BurntSushi/toml"

	"molinete"
	"molinete/internal/course/catalog"
	"molinete/internal/i18n"
)

// Lesson is a few parts on one idea. It is shared: do not change it.
type Lesson struct {
	Name  string
	Topic catalog.Topic
	// Number is its place in the course, from 1.
	Number int
	// Simple hides store buffers, caches and the machine's settings, which the course has not come to yet.
	Simple       bool
	Title, Blurb map[i18n.Lang]string
	Parts        []*Part

	order int
}

// settings is a lesson.toml.
type settings struct {
	Topic  catalog.Topic
	Order  int
	Simple bool
	Part   []partSettings
}

// All lists the lessons in teaching order.
var All = sync.OnceValue(func() []*Lesson {
	files, _ := fs.Glob(molinete.Lessons, "lessons/*/lesson.toml")
	var all []*Lesson
	for _, file := range files {
		l, err := load(molinete.Lessons, path.Dir(file))
		if err != nil {
			panic(fmt.Errorf("%s: %w", path.Dir(file), err))
		}
		all = append(all, l)
	}
	slices.SortFunc(all, func(a, b *Lesson) int {
		return cmp.Or(slices.Index(catalog.Topics, a.Topic)-slices.Index(catalog.Topics, b.Topic), a.order-b.order)
	})
	for i, l := range all {
		l.Number = i + 1
	}
	return all
})

func load(files fs.FS, dir string) (*Lesson, error) {
	var s settings
	meta, err := toml.DecodeFS(files, dir+"/lesson.toml", &s)
	switch {
	case err != nil:
		return nil, err
	case len(meta.Undecoded()) > 0:
		return nil, fmt.Errorf("unknown key %s", meta.Undecoded()[0])
	case !slices.Contains(catalog.Topics, s.Topic):
		return nil, fmt.Errorf("the topic is %q, which is not one of %v", s.Topic, catalog.Topics)
	}
	l := &Lesson{Name: path.Base(dir), Topic: s.Topic, Simple: s.Simple, order: s.Order}
	for i, written := range s.Part {
		part, err := written.build(l)
		if err != nil {
			return nil, fmt.Errorf("part %d: %w", i+1, err)
		}
		l.Parts = append(l.Parts, part)
	}
	return l, l.readTexts(files, dir)
}

// Find returns the lesson of that name, or nil.
func Find(name string) *Lesson {
	return first(All(), func(l *Lesson) bool { return l.Name == name })
}

// OnTopic lists a topic's lessons in teaching order.
func OnTopic(topic catalog.Topic) []*Lesson {
	return slices.DeleteFunc(slices.Clone(All()), func(l *Lesson) bool { return l.Topic != topic })
}

// Holding returns the first lesson that opens a scenario, or nil.
func Holding(scenario string) *Lesson {
	return first(All(), func(l *Lesson) bool {
		return slices.ContainsFunc(l.Parts, func(p *Part) bool { return p.Scenario.Name == scenario })
	})
}

// Part returns the part of that name, or nil.
func (l *Lesson) Part(name string) *Part {
	return first(l.Parts, func(p *Part) bool { return p.Name == name })
}

// Assignment is the part that stands for the lesson when it is set for a class: its last one to fix, or else its last
// one to break.
func (l *Lesson) Assignment() *Part {
	backwards := slices.Clone(l.Parts)
	slices.Reverse(backwards)
	return cmp.Or(
		first(backwards, func(p *Part) bool { return p.Kind == Fix }),
		first(backwards, func(p *Part) bool { return p.Kind == Break }),
	)
}

func first[T any](items []*T, wanted func(*T) bool) *T {
	if at := slices.IndexFunc(items, wanted); at >= 0 {
		return items[at]
	}
	return nil
}
