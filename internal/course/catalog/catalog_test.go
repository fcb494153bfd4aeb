package catalog

import (
	"reflect"
	"strings"
	"testing"

	"molinete/internal/i18n"
)

func TestEveryScenarioIsComplete(t *testing.T) {
	for _, s := range All() {
		if len(s.Checks) == 0 {
			t.Errorf("%s states no verdict", s.Name)
		}
		if strings.Contains(s.Source, "// check:") {
			t.Errorf("%s shows its verdicts to the student", s.Name)
		}
		for _, lang := range i18n.Languages {
			if s.Title(lang) == "" || s.Blurb(lang) == "" || s.About(lang) == "" {
				t.Errorf("%s lacks a title, a blurb or its opening comment in %s", s.Name, lang)
			}
			if len(s.ThreadNames(lang)) != len(s.ThreadNames(i18n.English)) {
				t.Errorf("%s names other threads in %s than in en", s.Name, lang)
			}
		}
	}
}

func TestTopicsLeadToEveryScenario(t *testing.T) {
	var listed []*Scenario
	for _, topic := range Topics {
		if !i18n.Has("topic." + string(topic)) {
			t.Errorf("%s has no title", topic)
		}
		listed = append(listed, topic.Scenarios()...)
	}
	if !reflect.DeepEqual(listed, All()) || len(listed) != len(Names()) {
		t.Errorf("the topics list %d scenarios of %d, or in another order", len(listed), len(Names()))
	}
}

func TestFindTakesNamesOnly(t *testing.T) {
	for name, want := range map[string]bool{"peterson": true, "peterson.c": false, "../scenarios/peterson": false, "": false} {
		if _, found := Find(name); found != want {
			t.Errorf("Find(%q) = %v", name, found)
		}
	}
}

func TestParse(t *testing.T) {
	const check = `-D N=2 => exclusion=holds termination=n/a outcomes(count)=-1,3 possible("two => one")=true`
	got, err := parse("x", strings.Join([]string{
		"// topic: races", "// order: 20", "// machine: -model tso", "// scene: garden count",
		"// sizes: pso,weak N=3 M=1", "// check: " + check, "", "// note: for the student", "int count;",
	}, "\r\n"))
	small := map[string]string{"N": "3", "M": "1"}
	want := &Scenario{
		Name: "x", Source: "// note: for the student\nint count;", Topic: "races", Order: 20,
		Machine: []string{"-model", "tso"}, Scene: "garden", SceneArgs: []string{"count"},
		Sizes: map[string]map[string]string{"pso": small, "weak": small},
		Checks: []Check{{
			Line: check, Flags: []string{"-D", "N=2"},
			Verdicts: map[string]string{"exclusion": "holds", "termination": "n/a"},
			Outcomes: map[string][]int64{"count": {-1, 3}}, Possible: map[string]bool{"two => one": true},
		}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
}

func TestParseNamesTheMistake(t *testing.T) {
	for line, want := range map[string]string{
		"// topic: cooking":                `"cooking"`,
		"// order: first":                  `"first"`,
		"// colour: red":                   `line 2: unknown setting "colour"`,
		"// scene:":                        "scene has no value",
		"// sizes: weak":                   "NAME=VALUE",
		"// sizes: weak 3":                 `"3"`,
		"// check: exclusion=holds":        "FLAGS => EXPECTATIONS",
		"// check: => exclusion=unknown":   `"exclusion=unknown"`,
		"// check: => outcomes(count)=2..": `"outcomes(count)=2.."`,
	} {
		if _, err := parse("x", "// topic: races\n"+line+"\n"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want it to mention %s", line, err, want)
		}
	}
}
