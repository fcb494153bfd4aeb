package check_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"molinete/internal/check"
	"molinete/internal/cli"
	"molinete/internal/course/catalog"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"molinete": func() { os.Exit(cli.Main()) }})
}

// needsCommandLine reports whether a `check:` line has what only the command knows of.
func needsCommandLine(want catalog.Check) bool {
	return len(want.Numbers) > 0 || slices.ContainsFunc(want.Flags, func(flag string) bool {
		return slices.Contains([]string{"--", "-shrink", "-fences", "-timeout", "-memory", "-without", "-I"}, flag)
	})
}

// meetByCommand runs a `check:` line in a process of its own, since the command sets the limits of its process. It
// leaves `within=` alone: speed is for benchmarks.
func meetByCommand(t *testing.T, path string, want catalog.Check) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "molinete", append([]string{"check", "-json", "-lang", "en", path}, want.Flags...)...)
	var stderr strings.Builder
	command.Stderr = &stderr
	stdout, err := command.Output()
	var report check.Document
	if json.Unmarshal(stdout, &report) != nil {
		t.Fatalf("%v: %s%s", err, stdout, &stderr)
	}
	compareDocument(t, &report, want)
	if status, given := want.Numbers["exit"]; given && command.ProcessState.ExitCode() != status {
		t.Errorf("the exit status is %d, want %d", command.ProcessState.ExitCode(), status)
	}
	if least := want.Numbers["least-states"]; report.States < least {
		t.Errorf("%d states, want at least %d", report.States, least)
	}
}
