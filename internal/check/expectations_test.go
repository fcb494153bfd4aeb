package check_test

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"molinete/internal/check"
	"molinete/internal/check/outputs"
	"molinete/internal/check/space"
	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
)

// boot compiles a source and starts its machine as command-line flags say.
func boot(t testing.TB, source string, args ...string) (*engine.Machine, check.Options) {
	t.Helper()
	var setup engine.Setup
	var options check.Options
	compiling := c.Options{Traits: sys.Traits, Defines: map[string]string{}}
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	setup.Config.AddFlags(flags)
	flags.BoolVar(&compiling.Optimise, "O", false, "")
	flags.Func("D", "", func(text string) error {
		name, value, _ := strings.Cut(text, "=")
		compiling.Defines[name] = value
		return nil
	})
	flags.Func("props", "", func(text string) (err error) {
		options.Properties, err = check.ParseProperties(text)
		return err
	})
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	program, diagnostics := c.Compile([]isa.File{{Name: "test.c", Text: source}}, compiling)
	if program == nil {
		t.Fatalf("%s\n%s", diagnostics[len(diagnostics)-1].Text(i18n.English), source)
	}
	m, err := sys.Boot(program, setup)
	if err != nil {
		t.Fatal(err)
	}
	options.Timeout = 20 * check.DefaultTimeout
	return m, options
}

func valuesOf(t *testing.T, report *check.Document, name string) []int64 {
	t.Helper()
	var values []int64
	for _, outcome := range report.Outcomes {
		var globals map[string]json.RawMessage
		var value int64
		if err := json.Unmarshal(outcome, &globals); err != nil || json.Unmarshal(globals[name], &value) != nil {
			t.Fatalf("no scalar %s in %s", name, outcome)
		}
		values = append(values, value)
	}
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

// meet runs one `check:` line: as it is, without each reduction, and asking for each of its properties alone.
func meet(t *testing.T, source string, machine []string, want catalog.Check) {
	t.Helper()
	m, options := boot(t, source, slices.Concat(machine, want.Flags)...)
	full := check.Run(t.Context(), m, options)
	compare(t, m, full, want)
	const smallEnough = 2000 // states; without a reduction there can be a hundred times as many
	for _, without := range reductionSets {
		if options.Without = without; full.States < smallEnough {
			compare(t, m, check.Run(t.Context(), m, options), want)
		}
	}
	for name, verdict := range want.Verdicts {
		alone := check.Run(t.Context(), m, check.Options{Properties: []check.Property{check.Property(name)}, Timeout: options.Timeout})
		compare(t, m, alone, catalog.Check{Verdicts: map[string]string{name: verdict}})
	}
}

var reductionSets = []space.Reduction{
	space.MergeQuiet, space.MergeIndependent, space.MergeReleases, space.SpinAsWait, space.Symmetry, space.AllReductions,
}

func compare(t *testing.T, m *engine.Machine, got *check.Report, want catalog.Check) {
	t.Helper()
	compareDocument(t, got.In(i18n.English), want)
	verifyTraces(t, m, got)
}

func compareDocument(t *testing.T, got *check.Document, want catalog.Check) {
	t.Helper()
	for name, verdict := range want.Verdicts {
		if result := got.Properties[check.Property(name)]; result == nil || !want.Accepts(name, string(result.Verdict)) {
			t.Errorf("%s: want %s, got %+v", name, verdict, result)
		}
	}
	for number, verdict := range want.Rules {
		if number > len(got.Rules) || string(got.Rules[number-1].Verdict) != verdict {
			t.Errorf("rule %d: want %s, got %+v", number, verdict, got.Rules)
		}
	}
	if count, given := want.Numbers["outputs"]; given && (len(got.Outputs) != count || *got.OutputsComplete != (count < outputs.Most)) {
		t.Errorf("want %d outputs, got %q", count, got.Outputs)
	}
	for name, values := range want.Outcomes {
		if found := valuesOf(t, got, name); !reflect.DeepEqual(found, values) {
			t.Errorf("outcomes(%s): want %v, got %v", name, values, found)
		}
	}
	for label, possible := range want.Possible {
		if found, listed := got.Possible[label]; !listed || found != possible {
			t.Errorf("possible(%q): want %v, got %v", label, possible, got.Possible)
		}
	}
}

func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*/*.c")
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range regexp.MustCompile(`(?m)^// check:(.*)$`).FindAllSubmatch(source, -1) {
			want, err := catalog.ParseCheck(string(line[1]))
			if err != nil {
				t.Fatalf("%s: %v", path, err)
			}
			t.Run(filepath.Base(path)+" "+strings.Join(want.Flags, " "), func(t *testing.T) {
				t.Parallel()
				if needsCommandLine(want) {
					meetByCommand(t, path, want)
				} else {
					meet(t, string(source), nil, want)
				}
			})
		}
	}
}

func TestCatalogue(t *testing.T) {
	for _, scenario := range catalog.All() {
		for _, want := range scenario.Checks {
			t.Run(scenario.Name+" "+strings.Join(want.Flags, " "), func(t *testing.T) {
				t.Parallel()
				meet(t, scenario.Source, scenario.Machine, want)
			})
		}
	}
}
