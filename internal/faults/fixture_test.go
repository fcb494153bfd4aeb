package faults

// testdata holds a database for each schema there has been, and what a server answered from it then. They stand for
// what users have stored, so they are never changed or made again. After adding a migration, add its fixture:
//
//	go test ./internal/faults -run TestTheLatestSchemaHasAFixture -make-fixture

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"molinete/internal/browsertest"
	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

var makeFixture = flag.Bool("make-fixture", false, "write the fixture of the latest schema, if it has none")

// fixture is what was seen of a database when it was new.
type fixture struct {
	StudentCode string
	// Answers are JSON by route, as the teacher got it. Later versions may add fields.
	Answers map[string]any
	// Mentions are what each page has, for the teacher and for the student.
	Mentions, StudentMentions map[string][]string
	Shares                    []string
	Live                      string
	LiveStep                  int
}

func TestTheLatestSchemaHasAFixture(t *testing.T) {
	migrations := must(filepath.Glob("../../migrations/*.sql"))(t)
	name := fmt.Sprintf("testdata/schema-%d", len(migrations))
	if _, err := os.Stat(name + ".db"); err == nil {
		return
	} else if !*makeFixture {
		t.Fatalf("there is no %s.db: the top of fixture_test.go says how to make it", name)
	}
	s := openSchool(t)
	seen := fillSchool(s)
	t.Log(s.Command("-backup", name+".db"))
	succeed(t, os.WriteFile(name+".json", append(must(json.MarshalIndent(seen, "", " "))(t), '\n'), 0o600))
}

func TestDatabasesOfEarlierVersionsOpenWhole(t *testing.T) {
	t.Parallel()
	for _, path := range must(filepath.Glob("testdata/schema-*.db"))(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var seen fixture
			succeed(t, json.Unmarshal(must(os.ReadFile(strings.TrimSuffix(path, "db")+"json"))(t), &seen))
			server := browsertest.Start(t)
			server.Stop()
			succeed(t, os.WriteFile(server.Database, must(os.ReadFile(path))(t), 0o600))
			db := must(sql.Open("sqlite", server.Database))(t)
			must(db.ExecContext(t.Context(), `UPDATE live_sessions SET saved_at = unixepoch()`))(t) // or it would have expired
			succeed(t, db.Close())
			server.Resume()
			teacher, student := lab.NewBrowser(server.URL, "en"), lab.NewBrowser(server.URL, "en")
			must(teacher.Submit(t.Context(), "/teacher", "login", lab.Login, "password", lab.Password))(t)
			must(student.Submit(t.Context(), "/join", "code", seen.StudentCode))(t)
			expectMentions(t, teacher, seen.Mentions)
			expectMentions(t, student, seen.StudentMentions)
			expectDraftIsWork(t, student, seen)
			for route, then := range seen.Answers {
				if now := getJSON(t, teacher, route); !holds(now, then) {
					t.Errorf("%s was\n%v\nand is now\n%v", route, then, now)
				}
			}
			for _, id := range seen.Shares {
				// Sharing a run again replays it, and is refused if any move does other than its note says.
				must(teacher.Create(t.Context(), "/api/v1/sessions", getJSON(t, teacher, "/api/v1/sessions/"+id)))(t)
			}
			room := must(student.Connect(t.Context(), "live="+seen.Live))(t)
			if succeed(t, room.NextFrame()); stepOf(t, room) != seen.LiveStep {
				t.Errorf("the live session is at step %d, not %d", stepOf(t, room), seen.LiveStep)
			}
		})
	}
}

// expectDraftIsWork checks that the student can reach the draft that every fixture has among its kept runs.
func expectDraftIsWork(t *testing.T, student *lab.Browser, seen fixture) {
	for route := range seen.StudentMentions {
		if key, found := strings.CutPrefix(route, "/"); found && strings.HasPrefix(key, "class/assignments/") {
			expectMentions(t, student, map[string][]string{"/api/v1/class/work": {key}, "/api/v1/class/work/copy?key=" + key: {"left here"}})
		}
	}
}

func expectMentions(t *testing.T, browser *lab.Browser, mentions map[string][]string) {
	for route, texts := range mentions {
		page := must(browser.Get(t.Context(), route))(t)
		for _, text := range texts {
			if !bytes.Contains(page.Body, []byte(text)) {
				t.Errorf("%s no longer has %q", route, text)
			}
		}
	}
}

func getJSON(t *testing.T, browser *lab.Browser, route string) (value any) {
	succeed(t, json.Unmarshal(must(browser.Get(t.Context(), route))(t).Body, &value))
	return value
}

// holds reports whether a JSON value has all that an earlier one had, but for the wording of verdicts and titles.
func holds(now, then any) bool {
	switch then := then.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		_, isOutcome := then["status"]
		for name, value := range then {
			if reworded := name == "title" || isOutcome && (name == "text" || name == "label"); !reworded && !holds(fields[name], value) {
				return false
			}
		}
		return true
	case []any:
		items, _ := now.([]any)
		for i := range min(len(items), len(then)) {
			if !holds(items[i], then[i]) {
				return false
			}
		}
		return len(items) == len(then)
	default:
		return reflect.DeepEqual(now, then)
	}
}

func stepOf(t *testing.T, socket *lab.Socket) int {
	var frame struct{ View struct{ Step int } }
	succeed(t, json.Unmarshal(socket.Frame, &frame))
	return frame.View.Step
}

// lostUpdate is a run of racing that ends at its assertion.
var lostUpdate = []saved.Move{"0s", "0s", "1s", "2s", "1s", "2s", "1s", "2s", "0s", "0s", "0s", "0s"}
