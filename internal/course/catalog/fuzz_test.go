package catalog

import (
	"slices"
	"strings"
	"testing"
)

func FuzzScenarioFile(f *testing.F) {
	f.Add("// topic: races\r\n// order: 3\n// machine: -model tso\n// scene: garden count\n// sizes: tso,pso N=2\n\nint n;")
	f.Add("// topic: races\n// check: -D N=2 -wake fifo => race-free=violated outcomes(n)=2,3..4\n// check: =>\n// sizes: sc")
	f.Fuzz(func(t *testing.T, file string) {
		s, err := parse("any", file)
		if err != nil {
			return
		}
		if !slices.Contains(Topics, s.Topic) || !strings.HasSuffix(strings.ReplaceAll(file, "\r\n", "\n"), s.Source) {
			t.Errorf("%q has the topic %q and the source %q", file, s.Topic, s.Source)
		}
	})
}
