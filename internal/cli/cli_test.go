package cli_test

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"molinete/internal/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"molinete": func() { os.Exit(cli.Main()) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits STATUS ARGUMENT...", which runs molinete.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if status := statusOf(ts.Exec("molinete", args[1:]...)); strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func statusOf(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// command has a standard input that stays open and silent. The source, if any, is its last argument.
func command(t *testing.T, source string, args ...string) (cmd *exec.Cmd, stdout *bytes.Buffer) {
	t.Helper()
	if source != "" {
		path := filepath.Join(t.TempDir(), "main.c")
		if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		args = append(args, path)
	}
	cmd, stdout = exec.CommandContext(t.Context(), "molinete", append(args, "-lang", "en")...), &bytes.Buffer{}
	cmd.Stdout = stdout
	if _, err := cmd.StdinPipe(); err != nil {
		t.Fatal(err)
	}
	return cmd, stdout
}

// interrupt sends Ctrl-C once the command has written a line to standard error, which shows that it is under way.
func interrupt(t *testing.T, cmd *exec.Cmd) int {
	t.Helper()
	stderr, err := cmd.StderrPipe()
	if err = errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	_, err = bufio.NewReader(stderr).ReadString('\n')
	if err = errors.Join(err, cmd.Process.Signal(os.Interrupt)); err != nil {
		t.Fatal(err)
	}
	return statusOf(cmd.Wait())
}

func wantUnknown(t *testing.T, status int, stdout *bytes.Buffer) {
	t.Helper()
	var report struct {
		Complete   bool
		Reason     string
		Properties map[string]struct{ Verdict string }
	}
	err := json.Unmarshal(stdout.Bytes(), &report)
	if err != nil || status != 3 || report.Complete || report.Reason == "" || report.Properties["assertions"].Verdict != "unknown" {
		t.Errorf("status %d, %v: %s", status, err, stdout)
	}
}

func TestCtrlCGivesAPartialReport(t *testing.T) {
	const endlessWithAWarning = "volatile long n; int main(void) { for (;;) { n++; sleep(1); } }"
	cmd, stdout := command(t, endlessWithAWarning, "check", "-json", "-timeout", "1h")
	wantUnknown(t, interrupt(t, cmd), stdout)
}

func TestCtrlCEndsARunThatWaitsForInput(t *testing.T) {
	cmd, _ := command(t, "#include <stdio.h>\nint main(void) { fputs(\"?\\n\", stderr); return getchar(); }", "run")
	if status := interrupt(t, cmd); status != 125 {
		t.Errorf("status %d, want 125", status)
	}
}

func TestSilentInputGivesNoVerdict(t *testing.T) {
	const source = "#include <stdio.h>\n#include <assert.h>\nint main(void) { assert(getchar() != EOF); }"
	cmd, stdout := command(t, source, "check", "-json", "-timeout", "2s")
	wantUnknown(t, statusOf(cmd.Run()), stdout)
}

func TestSilentInputIsNotWaitedForUnlessRead(t *testing.T) {
	if cmd, stdout := command(t, "", "check", "-timeout", "1h", "peterson-mfence", "-props", "exclusion"); cmd.Run() != nil {
		t.Errorf("failed: %s", stdout)
	}
}

func TestSilentSourceIsGivenUpOn(t *testing.T) {
	cmd, _ := command(t, "", "check", "-timeout", "100ms", "-")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	if status := statusOf(cmd.Run()); status != 2 || !strings.Contains(stderr.String(), "Standard input stayed open") {
		t.Errorf("status %d: %s", status, &stderr)
	}
}
