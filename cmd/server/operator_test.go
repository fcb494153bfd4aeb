package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

func TestLogsAndMetricsHoldNoCodeNamesOrSecrets(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	logFile, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer logFile.Close()
	status := make(chan int)
	go func() {
		flags := []string{"-addr", "127.0.0.1:0", "-metrics", "127.0.0.1:0", "-log", "json", "-log-level", "debug", "-db", filepath.Join(t.TempDir(), "a.db")}
		status <- run(ctx, flags, func(string) string { return "" }, stdout, logFile)
	}()
	lines := bufio.NewScanner(printed)
	next := func(pattern *regexp.Regexp) string {
		for lines.Scan() && !pattern.MatchString(lines.Text()) {
		}
		return pattern.FindString(lines.Text())
	}
	host := regexp.MustCompile(`http://[\d.:]+`)
	site, invitation, metrics := next(host), next(lab.Invitation), next(host)
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}

	class, err := lab.OpenClass(ctx, site, invitation)
	must(err)
	student, err := class.Join(ctx, "Canary Name", "en")
	must(err)
	id, err := student.Create(ctx, "/api/v1/sessions", saved.Document{Source: "int canary; int main(void) { canary++; }"})
	must(err)
	socket, err := student.Connect(ctx, "")
	must(err)
	must(socket.Ask(lab.Command{"type": "open", "document": saved.Document{Source: "canary canary"}}))
	_ = socket.Ask(lab.Command{"type": "canary"})
	_, _ = student.Create(ctx, "/api/v1/check", saved.Document{Source: "canary canary"})
	for _, route := range []string{"/s/" + id, "/canary", "/play/canary?canary"} {
		_, _ = student.Get(ctx, route)
	}
	if _, err := student.Get(ctx, "/metrics"); err == nil {
		t.Error("the metrics are on the public address")
	}
	page, err := lab.NewBrowser(metrics, "en").Get(ctx, "/metrics")
	must(err)
	stop()
	<-status
	log, err := os.ReadFile(logFile.Name())
	must(err)

	for _, want := range []string{"molinete_sockets 1", `molinete_command_seconds_count{command="open"} 1`, `route="/s/{id}"`} {
		if !bytes.Contains(page.Body, []byte(want)) {
			t.Errorf("the metrics lack %s", want)
		}
	}
	for line := range bytes.Lines(log) {
		if !json.Valid(line) {
			t.Errorf("the log has %s", line)
		}
	}
	both := strings.ToLower(string(log) + string(page.Body))
	for _, secret := range []string{"canary", id, class.ID, filepath.Base(invitation), lab.Password} {
		if strings.Contains(both, strings.ToLower(secret)) || !strings.Contains(string(log), "/s/{id}") {
			t.Errorf("%q is in the log or the metrics, or nothing is:\n%s", secret, log)
		}
	}
}

func TestBadSettingsAreNamedAndAPasswordIsNeverShown(t *testing.T) {
	env := map[string]string{"MOLINETE_NATS": "nats://lab:s3cret%zz@127.0.0.1:1", "MOLINETE_ADDR": "127.0.0.1:0", "MOLINETE_DB": filepath.Join(t.TempDir(), "a.db")}
	for args, want := range map[string]string{
		"-help":                       "-nats URL",
		"-log text":                   "127.0.0.1:1 is not a NATS address",
		"-log xml":                    "text, json",
		"-log-level loud":             "debug, info",
		"-proxy ::1,nginx":            "not “nginx”",
		"-idle 5":                     "such as 5m",
		"-db-size 1GB":                "-db-size takes a number",
		"-backup a -restore b":        "only one of",
		"-backup a -reset-password b": "only one of",
		"-restore absent.db":          "absent.db",
	} {
		var out strings.Builder
		run(t.Context(), strings.Fields(args), func(name string) string { return env[name] }, &out, &out)
		if !strings.Contains(out.String(), want) || strings.Contains(out.String(), "s3cret") {
			t.Errorf("%s printed %q", args, &out)
		}
	}
}
