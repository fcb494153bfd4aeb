package main

import (
	"bufio"
	"context"
	"io"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
)

func TestServesUntilToldToStop(t *testing.T) {
	env := map[string]string{"MOLINETE_ADDR": "overridden", "MOLINETE_DB": filepath.Join(t.TempDir(), "a.db"), "LANG": "es_AR"}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- run(ctx, []string{"-addr", "127.0.0.1:0"}, func(name string) string { return env[name] }, stdout, t.Output())
		_ = stdout.Close()
	}()

	lines := bufio.NewReader(printed)
	line, _ := lines.ReadString('\n')
	if welcome, _ := lines.ReadString('\n'); !strings.Contains(welcome, "/teacher/welcome/") {
		t.Errorf("in place of the first teacher's link it printed %q", welcome)
	}
	go func() { _, _ = io.Copy(io.Discard, lines) }()
	address, ok := strings.CutPrefix(strings.TrimSpace(line), "Molinete está en ")
	if !ok {
		t.Fatalf("it printed %q", line)
	}
	response, err := http.Get(address + "healthz")
	if err != nil {
		t.Fatal(err)
	}
	_ = response.Body.Close()
	stop()
	if exit := <-status; exit != 0 || response.StatusCode != http.StatusOK {
		t.Errorf("it answered %d and exited with %d", response.StatusCode, exit)
	}
}

func TestSaysWhyItDoesNotStart(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"-version"}, 0, "molinete-server "},
		{[]string{"-help"}, 0, "MOLINETE_ADDR"},
		{[]string{"-port", "80"}, 2, "-port"},
		{[]string{"8080"}, 2, "8080 is not a flag"},
		{[]string{"-prefix", "{x}"}, 2, "{x} is not a plain path"},
		{[]string{"-addr", "8080"}, 1, "missing port"},
		{[]string{"-addr", taken.Addr().String()}, 1, "Choose another address"},
		{[]string{"-addr", "127.0.0.1:0", "-db", filepath.Join(t.TempDir(), "absent", "a.db")}, 1, "folder exists"},
	} {
		var out strings.Builder
		status := run(t.Context(), c.args, func(string) string { return "" }, &out, &out)
		if status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("%v: got %d %q, want %d and %q", c.args, status, &out, c.status, c.want)
		}
	}
}
