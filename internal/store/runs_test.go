package store

import (
	"path/filepath"
	"strings"
	"testing"
)

// planStep is a row of EXPLAIN QUERY PLAN.
type planStep struct{ detail string }

func (p *planStep) columns() []any { return []any{new(int), new(int), new(int), &p.detail} }

func TestKeepingARunReadsOnlyThatStudentsRuns(t *testing.T) {
	s := open(t, filepath.Join(t.TempDir(), "lab.db"))
	for _, st := range addingRun(Run{}, nil, 1) {
		plan, err := all[planStep](t.Context(), s, "EXPLAIN QUERY PLAN "+st.query, st.args...)
		must(t, err)
		for _, step := range plan {
			if strings.Contains(step.detail, " runs") && !strings.Contains(step.detail, "(student_id=?") && !strings.Contains(step.detail, "(rowid=?)") {
				t.Errorf("%s is planned as %s", st.query, step.detail)
			}
		}
	}
}
