package check_test

import (
	"slices"
	"strings"
	"testing"

	"molinete/internal/check"
	"molinete/internal/check/randprog"
	"molinete/internal/check/space"
	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// usualOrRandomMachine is often the machine that most users have, on which every reduction applies.
func usualOrRandomMachine(seed uint64) []string {
	if seed%2 == 0 {
		return nil
	}
	return randomMachine(seed)
}

func TestRulesAgreeWithTheReference(t *testing.T) {
	forPrograms(t, randprog.Style{Rules: true}, rulesAgreeWithTheReference)
}

func TestRulesAgreeWithTheReferenceUnderLocks(t *testing.T) {
	forPrograms(t, randprog.Style{Rules: true, Disciplined: true}, rulesAgreeWithTheReference)
}

func rulesAgreeWithTheReference(t *testing.T, seed uint64, source string) bool {
	machine := usualOrRandomMachine(seed)
	m, options := boot(t, source, machine...)
	want := explore(m, 3000)
	if want == nil {
		return false
	}
	var verdicts []check.Verdict
	for i, rule := range m.Program().Rules {
		verdicts = append(verdicts, want.ruleVerdict(rule, i))
	}
	run := func(properties []check.Property, without space.Reduction) {
		options.Properties, options.Without = properties, without
		got := check.Run(t.Context(), m, options)
		for i, rule := range got.Rules {
			if rule.Verdict != verdicts[i] {
				t.Errorf("%v, asking %v without %05b: %q should be %s, not %+v", machine, properties, without, rule.Text, verdicts[i], got.In(i18n.English).Rules[i])
			}
		}
		for _, p := range got.Asked {
			if verdict := want.verdict(p, m); p != check.Rules && got.Results[p].Verdict != verdict {
				t.Errorf("%v, asking %v without %05b: %s should be %s", machine, properties, without, p, verdict)
			}
		}
		verifyTraces(t, m, got)
	}
	run(nil, 0)
	run(nil, space.AllReductions)
	run([]check.Property{check.Rules}, 0)
	run([]check.Property{check.Assertions, check.DeadlockFree}, 0)
	return true
}

// verifyRules replays the trace of each rule that one state can refute or meet.
func verifyRules(t failer, start *engine.Machine, report *check.Report) {
	t.Helper()
	for _, rule := range report.Rules {
		switch {
		case rule.Form == isa.Possible && rule.Verdict == check.Holds:
			if rules.First(rule.Example.End(start), &rule.Rule) != rules.True {
				t.Errorf("the example of %q does not meet it", rule.Text)
			}
		case (rule.Trace != nil) != (rule.Verdict == check.Violated && rule.Kind != "impossible"):
			t.Errorf("%q is %s, with trace %v", rule.Text, rule.Verdict, rule.Trace)
		case rule.Trace != nil && !rule.Trace.Loops && rule.Form != isa.Overtakes && !rules.Breaks(rule.Trace.End(start), &rule.Rule):
			t.Errorf("the trace of %q does not break it", rule.Text)
		}
	}
}

func TestOutputsAgreeWithTheReference(t *testing.T) {
	forPrograms(t, randprog.Style{Prints: true, Disciplined: true}, func(t *testing.T, seed uint64, source string) bool {
		machine := usualOrRandomMachine(seed)
		m, options := boot(t, source, machine...)
		want := printedTexts(m.With(check.WithPrinting(m.Program()), nil), 4000)
		if want == nil {
			return false
		}
		asked, answer := "no run prints this", check.No
		if len(want) > 0 {
			asked, answer = want[int(seed)%len(want)], check.Yes
		}
		if seed%3 == 0 && asked != "" && !slices.Contains(want, asked[1:]) {
			asked, answer = asked[1:], check.No
		}
		options.Outputs, options.Prints = true, &asked
		got := check.Run(t.Context(), m, options)
		if !got.Outputs.Complete || !slices.Equal(got.Outputs.Texts, want) || got.Prints.Answer != answer {
			t.Errorf("%v: got %q (complete: %v) and %s for %q, want %q", machine, got.Outputs.Texts, got.Outputs.Complete, got.Prints.Answer, asked, want)
		}
		return true
	})
}

func TestRulesAreExplained(t *testing.T) {
	const source = `#include <pthread.h>
#include <stdlib.h>
int count, *cell;
pthread_mutex_t m;
void add(int id) { count = count + 1; }
void take(void) { pthread_mutex_lock(&m); }
void *work(void *arg) { add((long)arg); take(); return 0; }
int main(void) {
    pthread_t a, b;
    pthread_create(&a, 0, work, (void *)1);
    pthread_create(&b, 0, work, (void *)2);
    pthread_join(a, 0);
}
`
	for rule, want := range map[string]string{
		"always inside(add) < 2":            "is broken. A and B are inside add.",
		"at end count == 2":                 "The program ends with the rule “at end count == 2” broken. There, count = 1.",
		"always *cell == 0":                 "working it out would fault: ",
		"always 2 / (2 - count)":            "working it out would fault: ",
		"possible count == 3":               "no run makes it true",
		"whoever enters take gets to add":   "never gets to add",
		"blocked(take) leads to 0":          "is blocked in take.",
		"always all(k, 0, 1 << 30, k >= 0)": "too much work",
	} {
		m, options := boot(t, source+"// rule: "+rule)
		report := check.Run(t.Context(), m, options)
		if got := report.In(i18n.English).Rules[0]; !strings.Contains(got.Summary, want) || got.Line != 14 || got.Text != rule {
			t.Errorf("%s: got %+v, want %q", rule, got, want)
		}
		verifyTraces(t, m, report)
	}
}
