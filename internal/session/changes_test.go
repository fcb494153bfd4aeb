package session

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"molinete/internal/course/catalog"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

// twins are two watchers that take their frames at the same moments, one of them as changes.
type twins struct {
	short, whole *mirror
	fresh        bool
	lines        bytes.Buffer
}

func (w *twins) reconnect(d *desk, lang i18n.Lang) {
	if w.short != nil {
		w.short.Close()
		w.whole.Close()
	}
	w.short, w.whole, w.fresh = d.mirror(lang), d.mirror(lang), true
	w.short.SendChanges()
}

func (w *twins) takeFrames() {
	fmt.Fprintf(&w.lines, "[%t,%s,%s]\n", w.fresh, w.short.encodeFrame(nil), w.whole.encodeFrame(nil))
	w.fresh = false
}

// meddle does what changes more than the step: the controls, the scene, or the program, which may not compile.
func (d *desk) meddle(random *rand.Rand, then func()) {
	switch doc := d.saved(); random.IntN(4) {
	case 0:
		d.must(d.SetControls(Controls{Speed: float64(1 + random.IntN(3)), Breakpoints: make([]view.Place, random.IntN(3))}))
	case 1:
		d.must(d.ChooseScene(d.t.Context(), []string{"general", "order", ""}[random.IntN(3)]))
	case 2:
		d.must(d.Open(d.t.Context(), saved.Document{Source: "int main( {"}))
		then()
		d.must(d.Open(d.t.Context(), doc))
	default:
		d.must(d.Open(d.t.Context(), saved.Document{Source: `int main(void) { char s[] = "\"}],\\ñ<"; for (;;) s[1]++; }`}))
		d.must(d.Next(0))
		then()
		d.must(d.Open(d.t.Context(), doc))
	}
}

func TestThePageMakesWholeFramesOfChanges(t *testing.T) {
	if _, err := exec.LookPath("node"); err != nil && os.Getenv("CI") == "" {
		t.Skip("it needs Node.js")
	}
	var quick, slow twins
	for i, name := range catalog.Names() {
		random, doc := rand.New(rand.NewPCG(uint64(i), 5)), scenarioDocument(t, name)
		doc.Machine.Model = hw.Models[i%4]
		d, lang := openDesk(t, doc), i18n.Languages[i%3]
		quick.reconnect(d, lang)
		slow.reconnect(d, lang)
		for range 50 {
			switch choice := random.IntN(40); {
			case choice == 0:
				quick.reconnect(d, lang)
			case choice < 3:
				d.meddle(random, quick.takeFrames)
			default:
				d.roam(random)
			}
			if quick.takeFrames(); random.IntN(8) == 0 {
				slow.takeFrames()
			}
		}
	}
	lines := append(quick.lines.Bytes(), slow.lines.Bytes()...)
	frames := bytes.Count(lines, []byte("\n"))
	expect(t, "whether most frames are changes", 10*bytes.Count(lines, []byte(`,"changes":{`)) > 8*frames, true)
	node := exec.CommandContext(t.Context(), "node", "testdata/frames.js")
	node.Stdin = bytes.NewReader(lines)
	printed, _ := node.CombinedOutput()
	expect(t, "what Node.js printed", string(printed), strconv.Itoa(frames))
}
