package work

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"molinete/internal/session/saved"
	"molinete/internal/store"
)

const key = "play/garden"

func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fixture is a service with two students, "ana" and "bea".
type fixture struct {
	*Service
	t    *testing.T
	path string
}

func newFixture(t *testing.T) *fixture {
	t.Parallel()
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "test.db")
	db := ok(store.Open(ctx, path))
	f := &fixture{New(db, slog.New(slog.NewTextHandler(t.Output(), nil))), t, path}
	t.Cleanup(func() { f.Close(); _ = db.Close() })
	ok(0, db.AddTeacher(ctx, ok(db.Invite(ctx, "", time.Hour)), store.Teacher{ID: "teacher"}))
	ok(0, db.AddClass(ctx, store.Class{ID: "class"}, "teacher"))
	for _, id := range []string{"ana", "bea"} {
		ok(0, db.AddStudent(ctx, store.Student{ID: id, ClassID: "class", Code: id}))
	}
	return f
}

func typing(writer string, seq, base int64, source string) Save {
	return Save{Key: key, Writer: writer, Seq: seq, Base: base, Document: saved.Document{Source: source}}
}

func (f *fixture) save(s Save) Result { return ok(f.Save(f.t.Context(), "ana", s)) }

func sourceOf(encoded []byte) string {
	var doc saved.Document
	_ = json.Unmarshal(encoded, &doc)
	return doc.Source
}

// expect takes the copy's text, its rival's, and those of the history from the newest.
func (f *fixture) expect(current, rival string, history ...string) {
	f.t.Helper()
	ctx := f.t.Context()
	var kept []string
	for _, entry := range ok(f.store.History(ctx, "ana", key)) {
		kept = append(kept, sourceOf(ok(f.store.HistoryEntry(ctx, "ana", key, entry.ID)).Document))
	}
	found := ok(f.Find(ctx, "ana", key))
	if found == nil || sourceOf(found.Document) != current || sourceOf(found.Rival) != rival || !slices.Equal(kept, history) {
		f.t.Fatalf("want %q, the rival %q and the history %q; got the history %q and %s", current, rival, history, kept, ok(json.Marshal(found)))
	}
}

func TestAStaleTabOverwritesNothingAndTheStudentChooses(t *testing.T) {
	f := newFixture(t)
	first := f.save(typing("pc1", 1, 0, "a")).Version
	second := f.save(typing("pc2", 1, first, "a, then b")).Version
	result := f.save(typing("pc1", 2, first, "a, then c"))
	if result.Version != 0 || result.Conflict.Version != second || sourceOf(result.Conflict.Document) != "a, then b" {
		t.Fatalf("the stale save gave %+v", result)
	}
	f.expect("a, then b", "a, then c", "a, then c")
	choice := typing("pc1", 3, second, "a, then c")
	choice.Resolves = true
	f.save(choice)
	f.expect("a, then c", "", "a, then b", "a, then c")
}

func TestSavesThatAreRepeatedLateOrUnansweredDoNoHarm(t *testing.T) {
	f := newFixture(t)
	f.save(typing("tab", 1, 0, "a"))
	version := f.save(typing("tab", 2, 0, "ab")).Version // It never heard the first answer.
	if again, late := f.save(typing("tab", 2, 0, "ab")), f.save(typing("tab", 1, 0, "a")); again.Version != version || late != (Result{}) {
		t.Errorf("a repeated save gave %+v, and a late one %+v", again, late)
	}
	settings := typing("other", 1, version, "ab")
	settings.Document.Optimise = true
	f.save(settings)
	f.save(typing("tab", 3, version, "abc"))
	f.expect("abc", "")
}

func TestOfManyTabsThatSaveAtOnceOneWinsAndAllAreKept(t *testing.T) {
	f := newFixture(t)
	var tabs sync.WaitGroup
	results := make([]Result, 12)
	for i := range results {
		tabs.Go(func() { results[i] = f.save(typing(fmt.Sprint("tab", i), 1, 0, fmt.Sprint("text ", i))) })
	}
	tabs.Wait()
	winners := slices.DeleteFunc(slices.Clone(results), func(r Result) bool { return r.Conflict != nil })
	if kept := ok(f.store.History(t.Context(), "ana", key)); len(winners) != 1 || len(kept) != len(results)-1 {
		t.Errorf("%d won, and %d are in the history", len(winners), len(kept))
	}
}

func TestRunsMakeWayAndTextsAreRefusedInstead(t *testing.T) {
	f := newFixture(t)
	f.maxBytes = 3000
	text := func(letter string) Save {
		return Save{Key: key, Keep: "shrink", Document: saved.Document{Source: strings.Repeat(letter, 1000)}}
	}
	f.save(text("a"))
	f.save(text("b"))
	var runs sync.WaitGroup
	for i := range KeptRuns + 5 {
		run := Save{Key: key, Keep: "run", Document: saved.Document{Source: fmt.Sprint(i), Moves: []saved.Move{"0s"}}}
		runs.Go(func() { f.save(run) })
	}
	runs.Wait()
	kept := ok(f.store.History(t.Context(), "ana", key))
	if _, err := f.Save(t.Context(), "ana", text("c")); !errors.Is(err, ErrOverQuota) || len(kept) != KeptRuns+2 {
		t.Fatalf("over the quota it gave %v, with %d entries kept", err, len(kept))
	}
	ok(f.Save(t.Context(), "bea", text("c")))
	ok(0, f.store.DeleteWork(t.Context(), "ana", key, kept[len(kept)-1].ID))
	f.save(text("c"))
}

func TestASaveOutlastsALockedDatabaseThoughItsTabHasClosed(t *testing.T) {
	f := newFixture(t)
	other := ok(sql.Open("sqlite", f.path+"?_txlock=immediate&_pragma=busy_timeout(60000)"))
	defer other.Close()
	lock := ok(other.BeginTx(t.Context(), nil))
	failures := make(chan error, 2)
	for seq, source := range []string{"first words", "first words, last words"} {
		f.Start("ana", typing("tab", int64(seq+1), 0, source), func(_ Result, err error) { failures <- err })
	}
	for range 2 {
		if err := <-failures; !errors.Is(err, store.ErrLocked) {
			t.Errorf("while locked, a save gave %v", err)
		}
	}
	ok(0, lock.Rollback())
	f.Close()
	f.expect("first words, last words", "")
	if len(f.retrying) != 0 || f.retryBytes != 0 {
		t.Errorf("%d saves of %d bytes are still held", len(f.retrying), f.retryBytes)
	}
}

func TestMergingKeepsBothStudentsWorkAndTheirOpenTabs(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	ok(f.store.SignInStudent(ctx, "bea", time.Hour))
	alone := typing("beas", 1, 0, "only hers")
	alone.Key = "own/hers"
	ok(f.Save(ctx, "bea", alone))
	version := ok(f.Save(ctx, "bea", typing("beas", 1, 0, "bea's"))).Version
	f.save(typing("anas", 1, 0, "ana's"))
	ok(0, f.store.MergeStudents(ctx, "bea", "ana"))
	f.expect("ana's", "bea's", "bea's")
	if ok(f.Find(ctx, "ana", alone.Key)) == nil {
		t.Error("a program that only one of them had is gone")
	}
	ok(f.Save(ctx, "bea", typing("beas", 2, version, "bea's last words")))
	f.save(typing("anas", 2, version, "ana's goes on"))
	f.expect("ana's goes on", "bea's last words", "bea's last words", "bea's")
}
