package api

import (
	"bufio"
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/check"
	"molinete/internal/jobs"
)

func racingProgram(rounds, rest string) string {
	source, _ := json.Marshal(`#include <pthread.h>
int x;
void *add(void *arg) { for (int i = 0; i < ` + rounds + `; i++) x++; return 0; }
int main(void) { pthread_t t; pthread_create(&t, 0, add, 0); add(0); pthread_join(t, 0); }`)
	return `{"source": ` + string(source) + rest + `}`
}

func TestCheckGivesTheReport(t *testing.T) {
	w := ask(serverAt(t, ""), "POST /api/v1/check?lang=es", racingProgram("1", `, "machine": {"model": "tso"}`))
	var report check.Document
	if err := json.Unmarshal(w.Body.Bytes(), &report); err != nil || w.Code != http.StatusOK {
		t.Fatalf("got %d %s", w.Code, w.Body)
	}
	race := report.Properties[check.RaceFree]
	if !report.Complete || race.Verdict != check.Violated || len(race.Trace) == 0 || !strings.Contains(race.Summary, "línea 3") ||
		!strings.Contains(w.Body.String(), `"outcomes":[{"x":1},{"x":2}]`) {
		t.Errorf("got %s", w.Body)
	}
}

func TestACheckThatCannotBeMadeSaysWhy(t *testing.T) {
	s := serverAt(t, "")
	expectFailure(t, ask(s, "POST /api/v1/check", `{"source": "int main(void) { y = 1; }"}`), 422, apierr.BadSource, "main.c:1:18:")
	for _, route := range []string{"POST /api/v1/check", "POST /api/v1/check/table"} {
		expectFailure(t, ask(s, route, `{}`), 400, apierr.BadRequest, "source")
		expectFailure(t, ask(s, route, racingProgram("1", `, "machine": {"model": "arm"}`)), 400, apierr.BadRequest, "arm")
		expectFailure(t, ask(s, route, racingProgram("1", `, "properties": ["speed"]`)), 400, apierr.BadRequest, "speed")
	}
	if lines := ask(s, "POST /api/v1/check/table", `{"source": "int main("}`).Body.String(); !strings.Contains(lines, `{"error":{"code":"bad_source"`) {
		t.Errorf("got %s", lines)
	}
}

// stuckRunner never answers.
type stuckRunner struct{}

func (stuckRunner) Run(ctx context.Context, _ jobs.Job, _ jobs.Budget, _ func(jobs.Progress)) (*jobs.Result, error) {
	<-ctx.Done()
	return nil, ctx.Err()
}

func TestChecksEndWithTheirClientsAndOneBrowserCannotFillTheQueue(t *testing.T) {
	const cookie = "molinete_browser=aaaaaaaaaaaaaaaaaaaaaaaaaa"
	pool := jobs.New(jobs.Options{Runner: stuckRunner{}})
	s := New(Options{Checks: pool})
	listener := httptest.NewServer(s)
	defer listener.Close()
	ctx, hangUp := context.WithCancel(t.Context())
	defer hangUp()
	for range jobs.MaxPerOwner {
		request, _ := http.NewRequestWithContext(ctx, http.MethodPost, listener.URL+"/api/v1/check/table", strings.NewReader(racingProgram("1", "")))
		request.Header.Set("Cookie", cookie)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = response.Body.Close() })
		if first, _ := bufio.NewReader(response.Body).ReadString('\n'); !strings.HasPrefix(first, `{"status":{"model":"sc"`) {
			t.Fatalf("the first line is %q", first)
		}
	}
	expectFailure(t, ask(s, "POST /api/v1/check", racingProgram("2", ""), "Cookie: "+cookie), 429, apierr.TooMany, "waiting")
	hangUp()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		if _, running := pool.Load(); running == 0 {
			break
		} else if time.Now().After(deadline) {
			t.Fatal("the job outlived its clients")
		}
	}
	s.Close()
	expectFailure(t, ask(s, "POST /api/v1/check", racingProgram("2", "")), 503, apierr.Unavailable, "stopping")
}

func TestCheckTakesRulesAndTellsOutputs(t *testing.T) {
	s := serverAt(t, "")
	w := ask(s, "POST /api/v1/check", racingProgram("1", `, "rules": ["possible inside(add) == 2", "at end x == 2"], "outputs": true, "prints": "x"`))
	var report check.Document
	if err := json.Unmarshal(w.Body.Bytes(), &report); err != nil || len(report.Rules) != 2 {
		t.Fatalf("got %d %s", w.Code, w.Body)
	}
	if report.Rules[0].Verdict != check.Holds || len(report.Rules[1].Trace) == 0 || report.Properties[check.Rules].Verdict != check.Violated ||
		!strings.Contains(w.Body.String(), `"outputs":[""],"outputs_complete":true,"prints":{"text":"x","answer":"no"}`) {
		t.Errorf("got %s", w.Body)
	}
	if w := ask(s, "POST /api/v1/check/reach", racingProgram("1", `, "prints": ""`)); !strings.Contains(w.Body.String(), `"moves":["`) {
		t.Errorf("the run that prints nothing: got %s", w.Body)
	}
	expectFailure(t, ask(s, "POST /api/v1/check", racingProgram("1", `, "rules": ["always y"]`)), 422, apierr.BadSource, "<rule 1>:1:8:")
}
