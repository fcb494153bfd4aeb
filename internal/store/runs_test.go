package store

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestKeepingARunReadsOnlyThatStudentsRuns(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "lab.db"))
	for _, st := range addingRun(Run{}, nil, 1) {
		rows, err := s.db.QueryContext(t.Context(), "EXPLAIN QUERY PLAN "+st.query, st.args...)
		must(t, err)
		for rows.Next() {
			var unused int
			var step string
			must(t, rows.Scan(&unused, &unused, &unused, &step))
			if strings.Contains(step, " runs") && !strings.Contains(step, "(student_id=?") && !strings.Contains(step, "(rowid=?)") {
				t.Errorf("%s is planned as %s", st.query, step)
			}
		}
		must(t, rows.Err())
		must(t, rows.Close())
	}
}
