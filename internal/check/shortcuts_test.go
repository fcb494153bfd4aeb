package check_test

// Random programs that use the whole library are checked with and without each shortcut, and run under several seeds.

import (
	"maps"
	"slices"
	"testing"

	"molinete/internal/check"
	"molinete/internal/check/property"
	"molinete/internal/check/randprog"
	"molinete/internal/check/space"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/rules"
	"molinete/internal/hw"
	"molinete/internal/i18n"
)

// comparison is one program on one machine, with its check as a user would get it.
type comparison struct {
	*testing.T
	flags   []string
	start   *engine.Machine
	options check.Options
	usual   *check.Report
}

func TestShortcutsChangeNoAnswer(t *testing.T) { compareShortcuts(t, randprog.Style{Library: true}) }

func TestShortcutsChangeNoRule(t *testing.T) {
	compareShortcuts(t, randprog.Style{Library: true, Rules: true})
}

func compareShortcuts(t *testing.T, style randprog.Style) {
	t.Helper()
	forPrograms(t, style, func(t *testing.T, seed uint64, source string) bool {
		c := &comparison{T: t, flags: randomMachine(seed)}
		if seed%2 == 0 { // the machine that most users have, on which every reduction applies
			c.flags = [][]string{nil, nil, nil, {"-O"}}[seed/2%4]
		}
		c.start, c.options = boot(t, source, c.flags...)
		c.options.Memory, c.options.NoSampling = 2<<20, true
		c.usual = c.check(c.options)
		c.coversSeededRuns()
		if c.usual.Shortfall == check.OutOfBudget {
			return false
		}
		c.compareShortcuts(seed)
		if c.usual.AnyModel {
			other, _ := boot(t, source, append(c.flags, "-model", string(hw.Models[1+seed/2%3]))...)
			c.agree("on another model", check.Run(t.Context(), other, c.options), true)
		}
		return true
	})
}

// contradictsASeed reports whether a witness was refused because equal seeds gave different numbers in it.
func contradictsASeed(summary []i18n.Message) bool {
	cause, _ := summary[0].Args.Get("cause").(i18n.Message)
	return cause.ID == "sys.seed-repeats"
}

func (c *comparison) check(options check.Options) *check.Report {
	report := check.Run(c.Context(), c.start, options)
	for p, result := range report.Results {
		if report.Complete && result.Verdict == check.Unknown && !contradictsASeed(result.Summary) {
			c.Errorf("%v without %b: the witness for %s did not replay", c.flags, options.Without, p)
		}
	}
	for _, rule := range report.Rules {
		if report.Complete && rule.Verdict == check.Unknown && !contradictsASeed(rule.Summary) {
			c.Errorf("%v without %b: the witness for %q did not replay", c.flags, options.Without, rule.Text)
		}
	}
	return report
}

func (c *comparison) compareShortcuts(seed uint64) {
	// If leaving out all the reductions changes nothing, leaving out one seldom does. So each program tries just one.
	for _, name := range []string{"all", "values", "delays", []string{"quiet", "independent", "releases", "spin", "symmetry"}[seed/2%5]} {
		options := c.options
		options.Without = check.Shortcuts[name]
		c.agree("without "+name, c.check(options), name != "values")
	}
	c.agree("with counters frozen", c.check(c.options.FreezingAtOnce()), false)
	// Some reductions apply only when few properties are asked for.
	for _, asked := range [][]check.Property{{}, {check.DeadlockFree, check.Rules}, {check.Assertions, check.FaultFree, check.Exclusion}} {
		options := c.options
		options.Properties = asked
		c.agree("asking for few", c.check(options), true)
	}
}

// agree requires that no two definite answers differ. With sameValues, the outcomes are of the same variables.
func (c *comparison) agree(how string, other *check.Report, sameValues bool) {
	for p, theirs := range other.Results {
		ours := c.usual.Results[p]
		if ours.Verdict != theirs.Verdict && ours.Verdict != check.Unknown && theirs.Verdict != check.Unknown {
			c.Errorf("%v: %s is %s, but %s %s\n%+v\n%+v", c.flags, p, ours.Verdict, theirs.Verdict, how,
				c.usual.In(i18n.English).Properties[p], other.In(i18n.English).Properties[p])
		}
	}
	for i, theirs := range other.Rules {
		if ours := c.usual.Rules[i]; ours.Verdict != theirs.Verdict && ours.Verdict != check.Unknown && theirs.Verdict != check.Unknown {
			c.Errorf("%v: %q is %s, but %s %s", c.flags, ours.Text, ours.Verdict, theirs.Verdict, how)
		}
	}
	if !c.usual.Complete || !other.Complete {
		return
	}
	if races := other.Results[check.RaceFree]; races != nil && !slices.Equal(races.Variables, c.usual.Results[check.RaceFree].Variables) {
		c.Errorf("%v: %v race, but %v %s", c.flags, c.usual.Results[check.RaceFree].Variables, races.Variables, how)
	}
	if !maps.Equal(c.usual.Possible, other.Possible) || sameValues && !maps.Equal(outcomeSet(c.usual), outcomeSet(other)) {
		c.Errorf("%v: %d outcomes and %v, but %d and %v %s", c.flags, len(c.usual.Outcomes), c.usual.Possible, len(other.Outcomes), other.Possible, how)
	}
}

func (c *comparison) coversSeededRuns() {
	const seeds, steps = 6, 300
	for seed := range uint64(seeds) {
		m, shown := c.start.Clone(), map[check.Property]bool{}
		halt := drive.Run(c.Context(), m, drive.Options{Seed: seed, Steps: steps, Turns: 1 << 20, Observe: func(_ engine.Move, last *engine.Result) bool {
			for _, p := range []check.Property{check.Assertions, check.FaultFree, check.Exclusion} {
				shown[p] = shown[p] || p.ViolatedBy(m, last)
			}
			shown[check.Rules] = shown[check.Rules] || rules.Broken(m) != nil
			shown[check.RaceFree] = shown[check.RaceFree] || seed == 0 && property.Racing(m, last)
			return true
		}})
		shown[check.DeadlockFree] = halt == drive.Deadlocked
		for p, violated := range shown {
			if violated && c.usual.Results[p].Verdict == check.Holds {
				c.Errorf("%v: the run of seed %d breaks %s, which the check says holds", c.flags, seed, p)
			}
		}
		if ending := m.Ending(); c.usual.Complete && ending != nil && ending.Kind == engine.Exited && !outcomeSet(c.usual)[m.Outcome()] {
			c.Errorf("%v: the run of seed %d ends in %s, which the check lacks", c.flags, seed, check.OutcomeJSON(m.Program(), m.Outcome()))
		}
	}
}

func TestEveryShortcutHasItsOwnSwitch(t *testing.T) {
	var seen []space.Reduction
	for name, shortcut := range check.Shortcuts {
		if parsed, err := check.ParseShortcuts(name); err != nil || parsed != shortcut || shortcut == 0 || slices.Contains(seen, shortcut) {
			t.Errorf("%s is %b: %v", name, parsed, err)
		}
		seen = append(seen, shortcut)
	}
	if _, err := check.ParseShortcuts("spin,nonsense"); err == nil {
		t.Error("an unknown name was accepted")
	}
}
