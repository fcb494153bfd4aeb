package sys_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
)

const typed = "12 -7 0x1f 3.5e1 word\nsecond line\nthird,field;rest\nxyz"

var arguments = []string{"first", "-a", "-b7", "--name=x", "second", "-c", "value", "--", "-z"}

func compile(t *testing.T, source string) *isa.Program {
	t.Helper()
	program, diagnostics := c.Compile([]isa.File{{Name: "main.c", Text: source}}, c.Options{Traits: sys.Traits})
	if program == nil {
		last := diagnostics[len(diagnostics)-1]
		t.Fatalf("%s:%d: %s", last.File, last.Line, i18n.English.Text(last.Message))
	}
	return program
}

// transcript is what a run printed, and then how it ended.
func transcript(t *testing.T, program *isa.Program, config engine.Config, seed uint64) (output string, status int) {
	t.Helper()
	m, err := sys.Boot(program, engine.Setup{Config: config, Args: arguments, Input: engine.InputText(typed)})
	if err != nil {
		t.Fatal(err)
	}
	var printed strings.Builder
	m.Output = func(_ int, text []byte) { printed.Write(text) }
	m.Listener = func(e engine.Event) {
		if brief := e.Brief(); !i18n.Has(brief.ID) {
			t.Fatalf("there is no message %s", brief.ID)
		}
	}
	switch halt := drive.Run(t.Context(), m, drive.Options{Seed: seed, Steps: 2_000_000}); {
	case halt != drive.Ended:
		return printed.String() + i18n.English.Sentences(observe.ExplainDeadlock(m)), -1
	case m.Ending().Kind != engine.Exited:
		return printed.String() + i18n.English.Text(m.Ending().Message), -1
	default:
		return printed.String(), m.Ending().Status
	}
}

// asOnATerminal gives gcc's program the buffering that the machine simulates.
const asOnATerminal = `#include <stdio.h>
__attribute__((constructor)) static void terminal(void) { setvbuf(stdout, NULL, _IOLBF, 1024); }`

func withGCC(t *testing.T, path string) (output string, status int) {
	t.Helper()
	if _, err := exec.LookPath("gcc"); runtime.GOOS != "linux" || err != nil && os.Getenv("CI") == "" {
		t.Skip("the oracle is gcc on Linux")
	}
	folder := t.TempDir()
	build := exec.CommandContext(t.Context(), "gcc", "-w", "-std=gnu17", "-fsigned-char", "-fno-builtin", "-pthread", path,
		"-x", "c", "-", "-o", filepath.Join(folder, "a.out"), "-lm", "-lrt")
	build.Stdin = strings.NewReader(asOnATerminal)
	if complaint, err := build.CombinedOutput(); err != nil {
		t.Fatalf("gcc: %v\n%s", err, complaint)
	}
	run := exec.CommandContext(t.Context(), "./a.out", arguments...)
	run.Dir, run.Env, run.Stdin = folder, []string{"TZ=UTC"}, strings.NewReader(typed)
	printed, _ := run.CombinedOutput()
	return string(printed), run.ProcessState.ExitCode()
}

func TestLibraryBehavesAsOnLinux(t *testing.T) {
	paths, _ := filepath.Glob("testdata/oracle/*.c")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			program := compile(t, string(source))
			want, wantStatus := withGCC(t, path)
			for seed, config := range []engine.Config{{}, {}, {Wake: engine.WakeFIFO}, {Model: "weak"}, {Cores: 1, Sched: "rr"}} {
				got, status := transcript(t, program, config, uint64(seed))
				if compareLines(t, got, want); status != wantStatus || t.Failed() {
					t.Fatalf("on %+v the status is %d, and with gcc %d", config, status, wantStatus)
				}
			}
		})
	}
}

func TestNoProgramThatEndsIsEverCalledEndless(t *testing.T) {
	library, _ := filepath.Glob("testdata/oracle/*.c")
	language, _ := filepath.Glob("../../lang/c/testdata/programs/*.c")
	for _, path := range append(library, language...) {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		m, err := sys.Boot(compile(t, string(source)), engine.Setup{Args: arguments, Input: engine.InputText(typed)})
		if err != nil {
			t.Fatal(err)
		}
		steps := 0
		ask := func(engine.Move, *engine.Result) bool {
			if steps++; steps > 200 && steps%101 != 0 {
				return true
			}
			_, endless := observe.Endless(m)
			return !endless
		}
		if halt := drive.Run(t.Context(), m, drive.Options{Observe: ask}); halt != drive.Ended {
			t.Errorf("%s halted with %v at step %d", path, halt, steps)
		}
	}
}

func compareLines(t *testing.T, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got+"\n(end)", "\n"), strings.Split(want+"\n(end)", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Errorf("line %d is\n%s\nand with gcc\n%s", i+1, gotLines[i], wantLines[i])
			return
		}
	}
}
