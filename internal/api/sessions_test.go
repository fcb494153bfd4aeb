package api

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"molinete/internal/api/apierr"
	"molinete/internal/session/saved"
)

const countingProgram = `"int x;\nint main(void) { x = 4; x++; return x; }"`

func share(t *testing.T, s *Server, body string) string {
	t.Helper()
	w := ask(s, "POST /api/v1/sessions", body)
	var created struct{ ID, URL string }
	if err := json.Unmarshal(w.Body.Bytes(), &created); err != nil || w.Code != http.StatusCreated {
		t.Fatalf("got %d %s", w.Code, w.Body)
	}
	if created.URL != "http://example.com/s/"+created.ID {
		t.Fatalf("the link is %s", created.URL)
	}
	return created.ID
}

func TestASharedRunComesBackWithItsNotes(t *testing.T) {
	s := serverAt(t, "")
	id := share(t, s, `{"source": `+countingProgram+`, "machine": {"model": "tso"}, "moves": ["0s", "0s load 4"], "step": 1}`)
	want := `{"version":1,"source":` + countingProgram + `,"machine":{"model":"tso"},"moves":["0s store 4","0s load 4"],"step":1}`
	if got := strings.TrimSpace(ask(s, "GET /api/v1/sessions/"+id, "").Body.String()); got != want {
		t.Errorf("got %s", got)
	}
	if share(t, s, want) == id {
		t.Error("sharing again reused the id")
	}
}

func TestARunThatCannotBeSharedSaysWhy(t *testing.T) {
	s := serverAt(t, "")
	for _, c := range []struct {
		body   string
		status int
		code   apierr.Code
		part   string
	}{
		{`{"source": `, 400, apierr.BadRequest, "JSON"},
		{`{}`, 400, apierr.BadRequest, `"source"`},
		{`{"source": "int main(void) { return y; }"}`, 422, apierr.BadSource, "main.c:1:25"},
		{`{"source": "` + strings.Repeat(" ", saved.MaxSourceBytes+1) + `"}`, 413, apierr.TooLarge, "1 MiB"},
		{`{"source": ` + countingProgram + `, "machine": {"model": "arm"}}`, 400, apierr.BadRequest, "arm"},
		{`{"source": ` + countingProgram + `, "moves": ["0s store 5"]}`, 400, apierr.BadRequest, `now gives "store 4"`},
		{`{"source": ` + countingProgram + `, "moves": ["0s", "7s"]}`, 400, apierr.BadRequest, "At move 2"},
	} {
		expectFailure(t, ask(s, "POST /api/v1/sessions", c.body), c.status, c.code, c.part)
	}
	for _, route := range []string{"/api/v1/sessions/unknown", "/s/unknown", "/play/unknown"} {
		expectFailure(t, ask(s, "GET "+route, ""), 404, apierr.NotFound, "")
	}
}

func TestASharedPageKeepsMarkupAsTextAndIsFramedOnlyWhenEmbedded(t *testing.T) {
	s := serverAt(t, "")
	id := share(t, s, `{"name": "<img src=x>.c", "source": "int main(void) {} // </script><img src=x>"}`)
	for target, framed := range map[string]bool{"/s/" + id: false, "/s/" + id + "?embed": true} {
		w := ask(s, "GET "+target, "")
		if w.Code != http.StatusOK || strings.Contains(w.Body.String(), "<img src=x>") {
			t.Errorf("%s: got %d, or the markup as it was", target, w.Code)
		}
		if policy := w.Header().Get("Content-Security-Policy"); strings.Contains(policy, "frame-ancestors") == framed {
			t.Errorf("%s has the policy %s", target, policy)
		}
	}
}
