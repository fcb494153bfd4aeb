package check_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"molinete/internal/check"
	"molinete/internal/check/randprog"
	"molinete/internal/check/sample"
	"molinete/internal/check/space"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/hw"
	"molinete/internal/i18n"
)

var (
	programs  = flag.Uint64("programs", 150, "the number of random programs in each test")
	firstSeed = flag.Uint64("first", 0, "the seed of the first")
)

// forPrograms runs a test on each random program, and fails unless it says that most of them were of use.
func forPrograms(t *testing.T, style randprog.Style, test func(t *testing.T, seed uint64, source string) (useful bool)) {
	t.Helper()
	var used atomic.Uint64
	t.Cleanup(func() {
		if used.Load() < *programs/4 {
			t.Errorf("only %d of %d programs were of use", used.Load(), *programs)
		}
	})
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			source := randprog.Write(seed, style)
			if test(t, seed, source) {
				used.Add(1)
			}
			if t.Failed() {
				t.Log(source)
			}
		})
	}
}

func randomMachine(seed uint64) []string {
	random := rand.New(rand.NewPCG(seed, 1))
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	return strings.Fields(strings.Join([]string{
		"-model", pick("sc", "sc", "sc", "tso", "tso", "pso", "weak", "weak"), "-buffer", pick("1", "2", "2"), pick("", "", "-wake fifo"),
		pick("", "", "", "-spurious"),
		pick("", "", "", "", "", "", "-cores 1", "-cores 2", "-cores 1 -sched priority", "-cores 2 -sched priority", "-cores 2 -sched rr -quantum 2"),
	}, " "))
}

func outcomeSet(report *check.Report) map[engine.Outcome]bool {
	set := map[engine.Outcome]bool{}
	for _, outcome := range report.Outcomes {
		set[outcome.Values] = true
	}
	return set
}

func TestAgreesWithTheReference(t *testing.T) {
	forPrograms(t, randprog.Style{}, agreesWithTheReference)
}

func TestAgreesWithTheReferenceUnderLocks(t *testing.T) {
	forPrograms(t, randprog.Style{Disciplined: true}, agreesWithTheReference)
}

func agreesWithTheReference(t *testing.T, seed uint64, source string) bool {
	machine := randomMachine(seed)
	m, options := boot(t, source, machine...)
	want := explore(m, 3000)
	if want == nil {
		return false
	}
	run := func(properties []check.Property, without space.Reduction) *check.Report {
		options.Properties, options.Without = properties, without
		got := check.Run(t.Context(), m, options)
		for _, p := range got.Asked {
			if verdict := want.verdict(p, m); got.Results[p].Verdict != verdict {
				t.Errorf("%v, asking %v without %05b: %s should be %s, not %+v", machine, properties, without, p, verdict, got.In(i18n.English).Properties[p])
			}
		}
		maps.DeleteFunc(got.Possible, func(_ string, possible bool) bool { return !possible })
		if got.Complete && (!maps.Equal(outcomeSet(got), want.outcomes) || !maps.Equal(got.Possible, want.possible)) {
			t.Errorf("%v, asking %v without %05b: %d outcomes and %v, not %d and %v", machine, properties, without,
				len(got.Outcomes), got.Possible, len(want.outcomes), want.possible)
		}
		verifyTraces(t, m, got)
		return got
	}
	if plain := run(nil, space.AllReductions); plain.States != len(want.states) {
		t.Errorf("%v: %d states with no reduction, not %d", machine, plain.States, len(want.states))
	}
	run(nil, 0)
	run([]check.Property{}, 0)
	for _, without := range reductionSets {
		run([]check.Property{check.Assertions, check.Exclusion, check.DeadlockFree}, without)
	}
	for _, p := range check.Properties {
		run([]check.Property{p}, 0)
	}
	return true
}

// checkSmall gives nil for a program too large for a quick test.
func checkSmall(t *testing.T, source string, properties []check.Property, args ...string) (*engine.Machine, *check.Report) {
	t.Helper()
	m, options := boot(t, source, args...)
	options.Properties, options.Memory, options.OutcomeTraces = properties, 4<<20, 4
	options.NoSampling = true
	if report := check.Run(t.Context(), m, options); report.Complete {
		return m, report
	}
	return m, nil
}

func TestRandomRunsEndInCheckedOutcomes(t *testing.T) {
	forPrograms(t, randprog.Style{}, func(t *testing.T, seed uint64, source string) bool {
		start, report := checkSmall(t, source, nil, randomMachine(seed)...)
		if report == nil {
			return false
		}
		for run := range uint64(20) {
			m := start.Clone()
			switch halt := drive.Run(t.Context(), m, drive.Options{Seed: run, Steps: 1000}); {
			case halt == drive.Deadlocked && report.Results[check.DeadlockFree].Verdict != check.Violated:
				t.Errorf("%v: run %d deadlocks, and the check says none can", randomMachine(seed), run)
			case halt == drive.Ended && m.Ending().Kind == engine.Exited && !outcomeSet(report)[m.Outcome()]:
				t.Errorf("run %d ends in %s, which the check lacks", run, check.OutcomeJSON(m.Program(), m.Outcome()))
			}
		}
		for _, outcome := range report.Outcomes {
			if outcome.Trace != nil && outcome.Trace.End(start).Outcome() != outcome.Values {
				t.Errorf("the trace of %s ends otherwise", check.OutcomeJSON(start.Program(), outcome.Values))
			}
		}
		return true
	})
}

func TestRandomisedRunsFindNothingThatTheSearchDenies(t *testing.T) {
	forPrograms(t, randprog.Style{}, func(t *testing.T, seed uint64, source string) bool {
		start, report := checkSmall(t, source, nil, randomMachine(seed)...)
		if report == nil {
			return false
		}
		sampler := sample.New(start)
		sampler.Advance(t.Context(), 4000)
		found := sampler.Found
		for p, evidence := range map[check.Property]*trace.Trace{
			check.RaceFree: found.Race, check.DeadlockFree: cmp.Or(found.Deadlock, found.WaitCycle),
		} {
			if evidence != nil && report.Results[p].Verdict != check.Violated {
				t.Errorf("%v: a randomised run breaks %s", randomMachine(seed), p)
			}
		}
		for outcome, evidence := range found.Outcomes {
			if !outcomeSet(report)[outcome] || evidence.End(start).Outcome() != outcome {
				t.Errorf("%v: a randomised run ends in %s", randomMachine(seed), check.OutcomeJSON(start.Program(), outcome))
			}
		}
		return true
	})
}

func TestWeakerModelsOnlyAddOutcomes(t *testing.T) {
	forPrograms(t, randprog.Style{}, func(t *testing.T, _ uint64, source string) bool {
		var stronger []check.Outcome
		for _, model := range hw.Models {
			_, report := checkSmall(t, source, []check.Property{}, "-model", string(model))
			if report == nil {
				return false
			}
			if set := outcomeSet(report); slices.ContainsFunc(stronger, func(o check.Outcome) bool { return !set[o.Values] }) {
				t.Errorf("%s lacks an outcome of the model before it", model)
			}
			stronger = report.Outcomes
		}
		return len(stronger) > 0
	})
}

func TestRaceFreeProgramsAreSequentiallyConsistent(t *testing.T) {
	forPrograms(t, randprog.Style{Disciplined: true}, func(t *testing.T, _ uint64, source string) bool {
		_, onSC := checkSmall(t, source, nil)
		if onSC == nil || onSC.Results[check.RaceFree].Verdict != check.Holds {
			return false
		}
		for _, model := range hw.Models[1:] {
			if _, report := checkSmall(t, source, []check.Property{}, "-model", string(model)); report != nil && !maps.Equal(outcomeSet(report), outcomeSet(onSC)) {
				t.Errorf("%s has %d outcomes, and sc %d", model, len(report.Outcomes), len(onSC.Outcomes))
			}
		}
		return true
	})
}

func TestReportsAreTheSameEveryTime(t *testing.T) {
	forPrograms(t, randprog.Style{}, func(t *testing.T, seed uint64, source string) bool {
		_, first := checkSmall(t, source, nil, randomMachine(seed)...)
		_, second := checkSmall(t, source, nil, randomMachine(seed)...)
		if first == nil || second == nil {
			return false
		}
		if first.Elapsed = second.Elapsed; !reflect.DeepEqual(first.In(i18n.English), second.In(i18n.English)) {
			t.Error("two checks differ")
		}
		return true
	})
}
