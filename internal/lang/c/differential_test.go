package c

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

type behaviour struct {
	output string
	status int
}

func runInEngine(t testing.TB, program *isa.Program) behaviour {
	t.Helper()
	m, err := sys.Boot(program, engine.Setup{})
	if err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	m.Output = func(_ int, text []byte) { output.Write(text) }
	if halt := drive.Run(context.Background(), m, drive.Options{Seed: 1, Steps: 20_000_000}); halt != drive.Ended {
		t.Fatalf("the run halted with %d after printing\n%s", halt, output.String())
	}
	if m.Ending().Kind != engine.Exited {
		t.Fatalf("%s after printing\n%s", i18n.English.Text(m.Ending().Message), output.String())
	}
	return behaviour{output.String(), m.Ending().Status}
}

func runWithGCC(t *testing.T, source string) behaviour {
	t.Helper()
	if _, err := exec.LookPath("gcc"); err != nil && os.Getenv("CI") == "" {
		t.Skip("gcc is not installed")
	}
	binary := filepath.Join(t.TempDir(), "program")
	build := exec.CommandContext(t.Context(), "gcc", "-std=gnu89", "-w", "-fwrapv", "-fsigned-char", "-pthread", "-o", binary, "-x", "c", "-")
	// Newer versions of gcc refuse implicit declarations unless they are asked for old C.
	if !strings.Contains(source, "\nmain()") {
		build.Args[1] = "-std=gnu17"
	}
	if strings.Contains(source, "_Atomic double") {
		build.Args = append(build.Args, "-latomic")
	}
	build.Stdin = strings.NewReader(source)
	if complaint, err := build.CombinedOutput(); err != nil {
		t.Fatalf("gcc: %v\n%s", err, complaint)
	}
	run := exec.CommandContext(t.Context(), binary)
	output, _ := run.Output()
	return behaviour{string(output), run.ProcessState.ExitCode()}
}

func compareWithGCC(t *testing.T, source string) {
	t.Helper()
	want := runWithGCC(t, source)
	for _, optimise := range []bool{false, true} {
		got := runInEngine(t, mustCompile(t, source, Options{Optimise: optimise}))
		if got.status != want.status {
			t.Errorf("optimise %t: the status is %d, and with gcc %d", optimise, got.status, want.status)
		}
		gotLines, wantLines := strings.Split(got.output+"\n(end)", "\n"), strings.Split(want.output+"\n(end)", "\n")
		for i := range min(len(gotLines), len(wantLines)) {
			if gotLines[i] != wantLines[i] {
				t.Errorf("optimise %t: line %d is\n%s\nand with gcc\n%s", optimise, i+1, gotLines[i], wantLines[i])
				break
			}
		}
	}
}

func samplePrograms(t testing.TB) map[string]string {
	t.Helper()
	programs := map[string]string{}
	paths, _ := filepath.Glob("testdata/programs/*.c")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		programs[filepath.Base(path)] = string(text)
	}
	return programs
}

func TestProgramsBehaveAsWithGCC(t *testing.T) {
	for name, source := range samplePrograms(t) {
		t.Run(name, func(t *testing.T) {
			if strings.HasSuffix(name, "_amd64.c") && runtime.GOARCH != "amd64" {
				t.Skip("gcc cannot build x86 assembly here")
			}
			t.Parallel()
			compareWithGCC(t, source)
		})
	}
}
