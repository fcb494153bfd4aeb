package socket

// A page of release 1 does not save its own work, and such a tab may stay open across an upgrade. So the server saves
// the texts that it sends to be analysed or opened. Today's pages say "saves" in their socket's query.

import (
	"strings"

	"molinete/internal/classroom"
	"molinete/internal/classroom/work"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

// unversionedSaver saves for one such tab. It never waits for the disk.
type unversionedSaver struct {
	service *work.Service
	student string
	save    work.Save
	// last is the text that the tab sent last, or before it has sent any, that of its assignment.
	last   saved.Document
	opened bool
}

func newUnversionedSaver(service *work.Service, student string) *unversionedSaver {
	return &unversionedSaver{service: service, student: student, save: work.Save{Writer: store.NewID()}}
}

func (u *unversionedSaver) workOn(a classroom.Assignment) {
	u.save.Key, u.save.Title, u.save.Original, u.last = work.AssignmentKey(a.ID), a.Title, &a.Task.Program, a.Task.Program
}

// note takes each text that the tab sends. The first is only what the tab held when it connected, which may be stale,
// so it replaces no working copy. Later ones have just been typed.
func (u *unversionedSaver) note(doc saved.Document, opens bool) {
	if u.save.Key == "" {
		u.save.Key = work.OwnPrefix + "earlier"
		if scenario, known := catalog.Find(doc.Scenario); known {
			u.save.Key, u.last = "play/"+doc.Scenario, course.Document(scenario)
		}
	}
	if !opens { // What is sent to be analysed has no machine and no scenario.
		doc.Machine, doc.Optimise, doc.Scenario, doc.Scene = u.last.Machine, u.last.Optimise, u.last.Scenario, u.last.Scene
	}
	u.save.Unversioned, u.save.Keep = work.Overwrite, ""
	if opens && !u.opened {
		u.save.Unversioned, u.opened = work.Yield, true
		if strings.HasPrefix(u.save.Key, "play/") { // It may be a lesson's version of the scenario, which nobody has edited.
			u.save.Keep = "earlier"
		}
	}
	// A file's name alone is no work: the editor gives one to a program that has none.
	if doc.Source != u.last.Source || !work.SameText(doc, named(u.last, doc.Name)) {
		u.save.Seq, u.save.Document = u.save.Seq+1, doc
		u.service.Start(u.student, u.save, func(work.Result, error) {})
	}
	u.last = doc
}

func named(doc saved.Document, name string) saved.Document {
	doc.Name = name
	return doc
}
