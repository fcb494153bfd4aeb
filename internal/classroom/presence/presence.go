// Package presence knows which students are connected and what each is doing. It is all in memory: a step costs a
// lock and a clock reading, and the dashboard reads it when it is ready to.
package presence

import (
	"slices"
	"sync"
	"time"

	"molinete/internal/session"
	"molinete/internal/session/saved"
)

// labBreak is how long a class must stand empty for its next student to begin a new lab.
const labBreak = 15 * time.Minute

// Tracker is every connected student. Its zero value is ready, and it is safe for concurrent use.
type Tracker struct {
	// Moved has a student's id whenever the tab that they work in becomes another.
	Moved Signals

	mu      sync.Mutex
	classes map[string]*lab
}

type lab struct {
	began, emptied time.Time
	tabs           map[string][]*Tab // by student, the one last used at the end
}

// Activity is what one tab is doing.
type Activity struct {
	// Session is nil until the tab opens a program.
	Session    *session.Session
	Assignment string
	Scenario   string
	Following  bool      // the session is a live one, which others share
	At         time.Time // of the last thing that the student did
	// Draft is what the editor holds, if that is not the program of the session. Edits counts its changes.
	Draft *saved.Document
	Edits int
	// ErrorLine is where the source in the editor has failed to compile since ErrorSince, or 0.
	ErrorLine  int
	ErrorSince time.Time
}

// Work gives what the editor holds if that has not been run, or else the run. There must be a Session.
func (a Activity) Work() (saved.Document, error) {
	doc, err := a.Session.Document()
	if err == nil && a.Draft != nil {
		doc = doc.WithTrace(nil, -1)
		doc.Source, doc.Name, doc.Files = a.Draft.Source, a.Draft.Name, a.Draft.Files
	}
	return doc, err
}

// Tab is one tab of a student.
type Tab struct {
	tracker        *Tracker
	class, student string
	activity       Activity
}

// Open adds a tab. Leave when it closes.
func (t *Tracker) Open(class, student, assignment string) *Tab {
	tab := &Tab{tracker: t, class: class, student: student, activity: Activity{Assignment: assignment, At: time.Now()}}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.classes == nil {
		t.classes = map[string]*lab{}
	}
	l := t.classes[class]
	if l == nil || len(l.tabs) == 0 && time.Since(l.emptied) > labBreak {
		l = &lab{began: time.Now(), tabs: map[string][]*Tab{}}
		t.classes[class] = l
	}
	l.tabs[student] = slices.Insert(l.tabs[student], 0, tab)
	return tab
}

// Act notes that the student has done something in this tab, which changes its activity.
func (s *Tab) Act(change func(*Activity)) {
	s.rearrange(func(others []*Tab) []*Tab {
		s.activity.At = time.Now()
		change(&s.activity)
		return append(others, s)
	})
}

// Leave removes the tab.
func (s *Tab) Leave() { s.rearrange(func(others []*Tab) []*Tab { return others }) }

func (s *Tab) rearrange(arrange func(others []*Tab) []*Tab) {
	s.tracker.mu.Lock()
	defer s.tracker.mu.Unlock()
	l := s.tracker.classes[s.class]
	before := l.activityOf(s.student).Session
	l.tabs[s.student] = arrange(slices.DeleteFunc(l.tabs[s.student], func(other *Tab) bool { return other == s }))
	if len(l.tabs[s.student]) == 0 {
		delete(l.tabs, s.student)
		l.emptied = time.Now()
	}
	if l.activityOf(s.student).Session != before {
		s.tracker.Moved.Tell(s.student)
	}
}

func (l *lab) activityOf(student string) Activity {
	if tabs := l.tabs[student]; len(tabs) > 0 {
		return tabs[len(tabs)-1].activity
	}
	return Activity{}
}

// Of gives the activity of the tab that a student used last. It is zero if they have none.
func (t *Tracker) Of(class, student string) Activity { return t.On(class, student, "") }

// On is [Tracker.Of] among the tabs that have opened an assignment, or with none, among all.
func (t *Tracker) On(class, student, assignment string) Activity {
	t.mu.Lock()
	defer t.mu.Unlock()
	if l := t.classes[class]; l != nil {
		for _, tab := range slices.Backward(l.tabs[student]) {
			if assignment == "" || tab.activity.Assignment == assignment && tab.activity.Session != nil {
				return tab.activity
			}
		}
	}
	return Activity{}
}

// Class gives the activity of each connected student, and when their lab began.
func (t *Tracker) Class(class string) (present map[string]Activity, began time.Time) {
	t.mu.Lock()
	defer t.mu.Unlock()
	present = map[string]Activity{}
	l := t.classes[class]
	if l == nil {
		return present, began
	}
	for student := range l.tabs {
		present[student] = l.activityOf(student)
	}
	return present, l.began
}
