package classroom

import (
	"context"

	"molinete/internal/course/lesson"
	"molinete/internal/store"
)

// Tick notes that a student has met the goal of a lesson's part.
func (s *School) Tick(ctx context.Context, student store.Student, part string) error {
	defer s.ledgers.Delete(student.ClassID)
	return s.store.AddTick(ctx, store.Tick{StudentID: student.ID, Part: part})
}

// Progress is how far a student is through the lessons.
type Progress struct {
	// Done and Begun list lessons by their numbers.
	Done  []int `json:"done,omitempty"`
	Begun []int `json:"begun,omitempty"`
	Of    int   `json:"of"`
}

// progressOf gives the progress of each student who has a tick.
func progressOf(ticks []store.Tick) map[string]*Progress {
	ticked, all := map[store.Tick]bool{}, map[string]*Progress{}
	for _, tick := range ticks {
		ticked[tick], all[tick.StudentID] = true, &Progress{Of: len(lesson.All())}
	}
	for student, progress := range all {
		for _, l := range lesson.All() {
			done := 0
			for _, part := range l.Parts {
				if ticked[store.Tick{StudentID: student, Part: part.Key()}] {
					done++
				}
			}
			if done == len(l.Parts) {
				progress.Done = append(progress.Done, l.Number)
			} else if done > 0 {
				progress.Begun = append(progress.Begun, l.Number)
			}
		}
	}
	return all
}
