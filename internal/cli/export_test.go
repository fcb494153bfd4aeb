package cli

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"

	"molinete/internal/diagnose/finding"
	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

func TestAPatchAppliesToFilesAsTheyWereSaved(t *testing.T) {
	saved := func(text string) string { return "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n") }
	before := map[string]string{"my main.c": saved("#include \"lib/a.h\"\nint main(void) {\n}"), "lib/a.h": "/* a\xf1o */ int n;\n"}
	after := map[string]string{"my main.c": saved("int m;\n#include \"lib/a.h\"\nint main(void) {\nn++;\n}"), "lib/a.h": "/* a\xf1o */ long n;\n"}
	fix := &finding.Fix{Edits: []program.FileEdits{
		{File: "my main.c", Edits: []diag.Edit{{Line: 1, Column: 1, Text: "int m;\n"}, {Line: 3, Column: 1, Text: "n++;\n"}}},
		{File: "lib/a.h", Edits: []diag.Edit{{Line: 1, Column: 11, Length: 3, Text: "long"}}},
	}}
	for _, tool := range [][]string{{"git", "apply"}, {"patch", "-p1"}} {
		t.Chdir(t.TempDir())
		_ = os.Mkdir("lib", 0o700) // A failure shows in the writes.
		for name, text := range before {
			if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		var patch bytes.Buffer
		c, read := &console{stdout: &patch, stderr: os.Stderr, lang: i18n.English, saved: map[string][]byte{}}, &target{}
		if err := c.readSources(t.Context(), read, []string{"my main.c"}); err != nil {
			t.Fatal(err)
		}
		c.printPatch([]finding.Finding{{Severity: finding.Error, Fix: fix}}, read)
		apply := exec.CommandContext(t.Context(), tool[0], tool[1:]...)
		apply.Stdin = bytes.NewReader(patch.Bytes())
		if output, err := apply.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s\n%s", tool[0], err, output, &patch)
		}
		for name, want := range after {
			if got, _ := os.ReadFile(name); string(got) != want {
				t.Errorf("%s: %s is %q, want %q", tool[0], name, got, want)
			}
		}
	}
}
