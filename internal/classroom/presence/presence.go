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

// Hall is every connected student. Its zero value is ready, and it is safe for concurrent use.
type Hall struct {
	// Moved has a student's id whenever the tab that they work in becomes another.
	Moved Signals

	mu      sync.Mutex
	classes map[string]*lab
}

type lab struct {
	began, emptied time.Time
	seats          map[string][]*Seat // by student, the one last used at the end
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

// Seat is one tab of a student.
type Seat struct {
	hall           *Hall
	class, student string
	activity       Activity
}

// Sit adds a tab. Leave when it closes.
func (h *Hall) Sit(class, student, assignment string) *Seat {
	seat := &Seat{hall: h, class: class, student: student, activity: Activity{Assignment: assignment, At: time.Now()}}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.classes == nil {
		h.classes = map[string]*lab{}
	}
	l := h.classes[class]
	if l == nil || len(l.seats) == 0 && time.Since(l.emptied) > labBreak {
		l = &lab{began: time.Now(), seats: map[string][]*Seat{}}
		h.classes[class] = l
	}
	l.seats[student] = slices.Insert(l.seats[student], 0, seat)
	return seat
}

// Act notes that the student has done something in this tab, which changes its activity.
func (s *Seat) Act(change func(*Activity)) {
	s.rearrange(func(others []*Seat) []*Seat {
		s.activity.At = time.Now()
		change(&s.activity)
		return append(others, s)
	})
}

// Leave removes the tab.
func (s *Seat) Leave() { s.rearrange(func(others []*Seat) []*Seat { return others }) }

func (s *Seat) rearrange(arrange func(others []*Seat) []*Seat) {
	s.hall.mu.Lock()
	defer s.hall.mu.Unlock()
	l := s.hall.classes[s.class]
	before := l.activityOf(s.student).Session
	l.seats[s.student] = arrange(slices.DeleteFunc(l.seats[s.student], func(other *Seat) bool { return other == s }))
	if len(l.seats[s.student]) == 0 {
		delete(l.seats, s.student)
		l.emptied = time.Now()
	}
	if l.activityOf(s.student).Session != before {
		s.hall.Moved.Tell(s.student)
	}
}

func (l *lab) activityOf(student string) Activity {
	if seats := l.seats[student]; len(seats) > 0 {
		return seats[len(seats)-1].activity
	}
	return Activity{}
}

// Of gives the activity of the tab that a student used last. It is zero if they have none.
func (h *Hall) Of(class, student string) Activity {
	h.mu.Lock()
	defer h.mu.Unlock()
	if l := h.classes[class]; l != nil {
		return l.activityOf(student)
	}
	return Activity{}
}

// Class gives the activity of each connected student, and when their lab began.
func (h *Hall) Class(class string) (present map[string]Activity, began time.Time) {
	h.mu.Lock()
	defer h.mu.Unlock()
	present = map[string]Activity{}
	l := h.classes[class]
	if l == nil {
		return present, began
	}
	for student := range l.seats {
		present[student] = l.activityOf(student)
	}
	return present, l.began
}
