package session

import (
	"encoding/json"
	"os"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
)

func fixture(t *testing.T, path string) (doc saved.Document) {
	t.Helper()
	file, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(file, &doc)
	}
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func (d *desk) expectFormat(when string, want int) {
	d.t.Helper()
	d.must(d.Inspect(func(run *history.Run) {
		expect(d.t, "whether the machine is format 1's "+when, run.Now().Machine.ReplaysFormat1(), want == 1)
		expect(d.t, "the divergence "+when, run.Divergence(), nil)
	}))
	expect(d.t, "the saved version "+when, d.saved().Version, want)
}

func TestARunKeepsItsFormatUntilItsMovesAreForgotten(t *testing.T) {
	for _, version := range []int{0, 1} {
		doc := fixture(t, "testdata/v1-garden.json")
		doc.Version = version
		d := openDesk(t, doc)
		d.expectFormat("when opened", 1)
		d.must(d.Seek(d.run.SetUp()))
		d.steps("BA")
		d.expectFormat("when continued", 1)
		d.sleepIfIdle()
		d.expectFormat("when woken", 1)
		d.must(d.ChooseScene(t.Context(), "hall"))
		d.expectFormat("in another scene", 1)
		d.must(d.Restart())
		d.expectFormat("while the moves can be replayed", 1)
		d.must(d.Restart())
		d.expectFormat("once they are forgotten", 2)
	}
}

func TestNewRunsAndTracesAreOfThePresentFormat(t *testing.T) {
	doc, trace := fixture(t, "testdata/v1-garden.json"), []engine.Move{{}, {}, {Thread: 1}}
	d := openDesk(t, doc.WithTrace(trace, -1))
	d.expectFormat("for a trace", 2)
	doc.Moves, doc.Step = saved.Trace(trace), nil
	d.must(d.OpenTrace(t.Context(), doc, false))
	d.expectFormat("for a trace that a client put into an old document", 2)
	doc.Moves = nil
	openDesk(t, doc).expectFormat("with no moves", 2)
}

func TestTheMendedLibraryWouldReplayTheOldRunsOtherwise(t *testing.T) {
	for _, name := range []string{"calls", "results"} {
		doc := fixture(t, "testdata/v1-library-"+name+".json")
		doc.Version = saved.Version
		expect(t, "whether the "+name+" diverge", openDesk(t, doc).run.Divergence() != nil, true)
	}
}

func TestANewRunThatAClientCallsFormat1StillReplays(t *testing.T) {
	d := openSource(t, "#include <unistd.h>\nint x;\nint main(void) { x = isatty(9); }")
	d.steps("mm")
	doc := d.saved()
	doc.Version = 0
	openDesk(t, doc).expectFormat("with no version", 2)
}

func TestASignalReachesAProcessWhoseMainHasEnded(t *testing.T) {
	d := openSource(t, `#include <signal.h>
#include <unistd.h>
void handle(int number) {}
void *a(void *v) { pause(); puts("woken"); return 0; }
int main(void) { pthread_t t; signal(SIGTERM, handle); pthread_create(&t, 0, a, 0); pthread_exit(0); }`)
	d.until(d.Finish, paused)
	expect(t, "the ending", d.view().Ending.Kind, "signal")
	expect(t, "whether SIGINT is refused", d.Signal(2) != nil, true)
	d.must(d.Signal(15))
	d.expectNarration("SIGTERM arrived from outside")
	d.until(d.Finish, paused)
	expect(t, "the ending of the saved run", openDesk(t, d.saved()).view().Ending.Kind, "exited")
}
