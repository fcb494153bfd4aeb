package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestASmallLabIsPlayedToItsEnd(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "server")
	if output, err := exec.Command("go", "build", "-o", binary, "molinete/cmd/server").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var out strings.Builder
	err := run(t.Context(), settings{server: binary, models: "../../bench", students: 10, typing: 20, followers: 2, checkers: 1, duration: 2 * time.Minute}, &out)
	if report := out.String(); err != nil || !strings.Contains(report, "answered: 1,") || strings.Contains(report, "steps: none") || strings.Contains(report, "saves: none") {
		t.Errorf("%v\n%s", err, report)
	}
}
