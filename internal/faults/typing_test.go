package faults

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"molinete/internal/browsertest"
	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

var typingSeeds = flag.Int("typing-seeds", 2, "how many random sequences of typing to try")

var personalCode = regexp.MustCompile(`\w{4}-\w{4}-\w{4}</b>`)

func TestNoSavedTextIsLostInRandomSequences(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("node"); err != nil {
		browsertest.Lacking(t, "Node")
	}
	s, totals := openSchool(t), map[string]int{}
	for seed := 1; seed <= *typingSeeds; seed++ {
		page := must(s.student("Student").Get(t.Context(), "/class"))(t)
		code := strings.TrimSuffix(string(personalCode.Find(page.Body)), "</b>")
		node := exec.CommandContext(t.Context(), "node", "testdata/typing.js", s.URL, code, strconv.Itoa(seed), "150")
		node.Stderr = t.Output()
		restarted, printed := must(node.StdinPipe())(t), bufio.NewScanner(must(node.StdoutPipe())(t))
		succeed(t, node.Start())
		seen := map[string]int{}
		for printed.Scan() {
			if printed.Text() != "kill" {
				succeed(t, json.Unmarshal(printed.Bytes(), &seen))
				continue
			}
			s.Kill()
			s.Resume()
			must(fmt.Fprintln(restarted))(t)
		}
		if err := node.Wait(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for what, count := range seen {
			totals[what] += count
		}
	}
	t.Log(totals)
	for _, what := range []string{"saved", "conflicts", "followed", "dropped", "kills"} {
		if totals[what] == 0 {
			t.Errorf("the sequences had no %s", what)
		}
	}
}

func TestAKillLosesNothingThatATabOfRelease1HasRun(t *testing.T) {
	t.Parallel()
	s := openSchool(t)
	student := s.student("Student")
	socket := must(student.Connect(t.Context(), ""))(t)
	succeed(t, socket.Ask(lab.Command{"type": "open", "document": saved.Document{Source: racing + "// pasted and run"}}))
	inPlayground := func() bool {
		return strings.Contains(string(must(student.Get(t.Context(), "/play"))(t).Body), "pasted and run")
	}
	eventually(t, "the save", inPlayground)
	s.Kill()
	s.Resume()
	if !inPlayground() {
		t.Error("the program was lost")
	}
}
