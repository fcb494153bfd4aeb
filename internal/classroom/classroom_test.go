package classroom

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"molinete/internal/classroom/live"
	"molinete/internal/classroom/work"
	"molinete/internal/session"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

func TestOneWhoJoinedTwiceIsMergedWithNothingLost(t *testing.T) {
	l, ctx := newLab(t), t.Context()
	first, firstToken := l.enrol("José Núñez")
	other, _ := l.enrol("José Muñoz")
	if _, err := l.Enrol(ctx, l.class, Newcomer{Name: " jose  NUNEZ"}); !errors.Is(err, ErrNamesake) {
		t.Errorf("the same name again gives %v", err)
	}
	second, secondToken := l.enrol("jose nunez")
	for student, value := range map[store.Student]string{first: "2", second: "3"} {
		l.attempt(student, value)
		l.KeepRun(ctx, student.ID, "", setting(value), time.Now())
		ok(0, errors.Join(l.SendHint(ctx, student, value), l.Tick(ctx, student, "both"), l.Tick(ctx, student, value)))
	}
	if l.MergeNamesake(ctx, first) == nil || l.MergeNamesake(ctx, other) == nil {
		t.Error("a student with no earlier namesake was merged")
	}
	ok(0, l.MergeNamesake(ctx, second))

	ledger := ok(l.Ledger(l.class.ID))
	if record := ledger.Of(second.ID, l.task.ID); len(ledger.Students) != 2 || len(record) != 2 || !record.Solved() {
		t.Errorf("the class is %+v, and the record %+v", ledger.Students, record)
	}
	runs, ticks, hints := ok(l.store.Runs(ctx, second.ID)), ok(l.store.Ticks(ctx, second.ID)), l.notice(secondToken).Hints
	if len(runs) != 2 || len(ticks) != 3 || len(hints) != 2 || !l.notice(firstToken).Gone {
		t.Errorf("they have the runs %v, the ticks %v and the hints %v", runs, ticks, hints)
	}
}

func TestAHandLeftUpComesDown(t *testing.T) {
	l, ctx := newLab(t), t.Context()
	student, token := l.enrol("Ana")
	ok(0, l.SetHand(ctx, student, true))
	for _, later := range []time.Duration{HandLife - time.Minute, HandLife + time.Minute} {
		ok(0, l.lowerOldHands(ctx, time.Now().Add(later)))
		if want := later < HandLife; l.notice(token).Hand != want || (ok(l.Ledger(l.class.ID)).Students[0].HandAt != 0) != want {
			t.Errorf("after %v the hand should be up: %v", later, want)
		}
	}
}

func TestALiveSessionThatNobodyEndsExpires(t *testing.T) {
	l, ctx := newLab(t), t.Context()
	_, token := l.enrol("Ana")
	rooms, host := live.New(l.store, &session.Host{Log: l.log}, l.log), live.Person{Secret: "teacher", Class: l.class.ID}
	id := ok(rooms.Create(ctx, host, setting("1")))
	ok(0, l.Send(ctx, l.class.ID, live.Route(id)))
	member := ok(rooms.Enter(id, host))
	defer member.Leave()
	for _, later := range []time.Duration{live.Life - time.Hour, live.Life + time.Hour} {
		ok(0, rooms.Expire(ctx, time.Now().Add(later)))
		_, _, err := rooms.Document(ctx, id)
		got := []bool{errors.Is(err, store.ErrNotFound), member.Roster().Ended, l.notice(token).SentTo == ""}
		if want := later > live.Life; slices.Contains(got, !want) {
			t.Errorf("after %v: deleted, ended and withdrawn are %v", later, got)
		}
	}
}

func TestNobodyIsSentToAnAssignmentThatHasGone(t *testing.T) {
	l, ctx := newLab(t), t.Context()
	_, token := l.enrol("Ana")
	hide := func() error { return l.Publish(ctx, l.task, false) }
	for i, c := range []struct {
		sent, left string
		change     func() error
	}{
		{"/play/garden", "/play/garden", hide},
		{l.task.Route(), l.task.Route(), func() error { return l.Publish(ctx, l.task, true) }},
		{l.task.Route(), "", hide},
		{l.task.Route(), "", func() error { return l.DeleteAssignment(ctx, l.task) }},
	} {
		ok(0, errors.Join(l.Send(ctx, l.class.ID, c.sent), c.change()))
		if got := l.notice(token).SentTo; got != c.left {
			t.Errorf("case %d: the class is sent to %q", i, got)
		}
	}
}

func TestTheFirstPassCountsAndIsNotLateForLaterAttempts(t *testing.T) {
	l := newLab(t)
	student, _ := l.enrol("Ana")
	for _, value := range []string{"(", "2", "1 + 1", "3"} {
		l.attempt(student, value)
	}
	record := ok(l.Ledger(l.class.ID)).Of(student.ID, l.task.ID)
	counting := record.Counting()
	if counting.ID != record[1].ID || record[:1].Solved() || l.task.IsLate(counting) {
		t.Errorf("of %+v, the one that counts is %+v", record, counting)
	}
	for due, late := range map[int64]bool{counting.MadeAt: false, counting.MadeAt - 1: true} {
		if l.task.DueAt = due; l.task.IsLate(counting) != late {
			t.Errorf("made at %d and due at %d, late should be %v", counting.MadeAt, due, late)
		}
	}
}

func TestOnlySoManyAttemptsMayWait(t *testing.T) {
	l := newLab(t)
	student, _ := l.enrol("Ana")
	l.Close()
	for range MaxUngraded {
		ok(l.Submit(t.Context(), student, l.task, setting("2")))
	}
	if _, err := l.Submit(t.Context(), student, l.task, setting("2")); err == nil || !strings.Contains(err.Error(), "still being graded") {
		t.Errorf("one more gives %v", err)
	}
}

func TestTheLatestRunsAreKeptOnceEachAndCutShort(t *testing.T) {
	l, ctx := newLab(t), t.Context()
	student, _ := l.enrol("Ana")
	for i := range work.KeptRuns + 2 {
		l.KeepRun(ctx, student.ID, "", setting(fmt.Sprint(i)), time.Now())
	}
	long := setting("7")
	long.Moves = slices.Repeat([]saved.Move{"0s"}, work.KeptRunSteps+1)
	l.KeepRun(ctx, student.ID, l.task.ID, long, time.Now())
	l.KeepRun(ctx, student.ID, l.task.ID, long, time.Now())
	runs := ok(l.store.Runs(ctx, student.ID))
	if len(runs) != work.KeptRuns || runs[0].Steps != work.KeptRunSteps || runs[1].Steps != 0 {
		t.Errorf("%d runs are kept, the latest of %d and %d steps", len(runs), runs[0].Steps, runs[1].Steps)
	}
	if oldest := ok(l.RunDocument(ctx, runs[work.KeptRuns-1].ID)); oldest.Source != setting("3").Source {
		t.Errorf("the oldest is\n%s", oldest.Source)
	}
}

func TestAHintThatCameAfterTheOneReadStays(t *testing.T) {
	l, ctx := newLab(t), t.Context()
	student, token := l.enrol("Ana")
	ok(0, errors.Join(l.SendHint(ctx, student, "first"), l.SendHint(ctx, student, "second")))
	ok(0, l.ReadHints(ctx, student, l.notice(token).Hints[0].Number))
	if hints := l.notice(token).Hints; len(hints) != 1 || hints[0].Text != "second" {
		t.Errorf("the unread hints are %+v", hints)
	}
}

func TestEveryCodeReadsBackHoweverItIsTyped(t *testing.T) {
	codes := map[string]bool{newPersonalCode(): true}
	for _, word := range codeWords {
		codes[word+"-1234"] = false
	}
	for code, personal := range codes {
		if got, is := readCode(" " + strings.ToLower(strings.ReplaceAll(code, "-", " "))); got != code || is != personal {
			t.Errorf("%s reads as %s, personal %v", code, got, is)
		}
	}
}
