package store

import (
	"errors"
	"fmt"
	"path/filepath"
	"testing"
)

func TestTheRunsOfSchema5BecomeWork(t *testing.T) {
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "lab.db")
	db, err := connect(path, readWrite)
	must(t, err)
	provider, err := migrator(db)
	must(t, err)
	_, err = provider.UpTo(ctx, 5)
	must(t, err)
	_, err = db.ExecContext(ctx, `INSERT INTO classes (id, name, code, link_key) VALUES ('c', '', '', '');
		INSERT INTO students (id, class_id, name, code) VALUES ('s', 'c', '', '');
		INSERT INTO assignments (id, class_id, title, instructions, due_at, published, challenge)
			SELECT column1, 'c', column1, '', 0, 1, CAST('{"program":{"source":"as set"}}' AS BLOB) FROM (VALUES ('typed'), ('sent'));
		INSERT INTO attempts (id, assignment_id, student_id, made_at, work)
			SELECT column1, column1, 's', 5, CAST('{"source":"attempt"}' AS BLOB) FROM (VALUES ('typed'), ('sent'));
		INSERT INTO runs (id, student_id, assignment_id, made_at, scenario, steps, document)
			SELECT column1, 's', column2, column3, column4, 1, CAST('{"source":"' || column1 || '","moves":["0s"],"step":1}' AS BLOB)
			FROM (VALUES ('old', 'typed', 1, ''), ('draft', 'typed', 9, ''), ('before', 'sent', 2, ''), ('año', NULL, 3, ''), ('scene', NULL, 4, 'garden'))`)
	must(t, errors.Join(err, db.Close()))

	s := open(t, path)
	for key, want := range map[string]string{
		"class/assignments/typed": `{"source":"draft"} from {"source":"as set"} after [draft old]`,
		"class/assignments/sent":  `{"source":"attempt"} from {"source":"as set"} after [before]`,
		"own/earlier":             `{"source":"año"} from  after [año]`,
		"play/garden":             ` from  after [scene]`,
	} {
		found, _ := s.WorkingCopy(ctx, "s", key)
		history, err := s.History(ctx, "s", key)
		must(t, err)
		var ids []string
		for _, entry := range history {
			ids = append(ids, entry.ID)
		}
		if got := fmt.Sprintf("%s from %s after %s", found.Document, found.Original, ids); got != want {
			t.Errorf("%s is %s, want %s", key, got, want)
		}
	}
	if programs, err := s.Programs(ctx, "s"); len(programs) != 4 {
		t.Errorf("the student has %v, %v", programs, err)
	}
}
