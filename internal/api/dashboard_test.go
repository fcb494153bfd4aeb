package api

import (
	"fmt"
	"testing"
)

// BenchmarkBoard is one refresh of a dashboard on 500 connected students.
func BenchmarkBoard(b *testing.B) {
	w := newWorld(b)
	for i := range 500 {
		w.tab("assignment="+w.fix, w.asStudent(w.enrol(w.class, fmt.Sprint("Student ", i))))
	}
	teacher := w.asTeacher(w.teacher)
	for b.Loop() {
		answer := ask(w, "GET /api/v1/classes/"+w.class.ID+"/board?assignment="+w.fix, "", teacher)
		b.ReportMetric(float64(answer.Body.Len()), "bytes/board")
	}
}
