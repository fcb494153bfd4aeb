package saved_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
)

const twoThreads = `#include <pthread.h>\n#include <stdio.h>\nint x; pthread_mutex_t m; pthread_cond_t c;\n` +
	`void *f(void *a) { x++; pthread_mutex_lock(&m); pthread_cond_wait(&c, &m); return a; }\n` +
	`int main(int n, char **v) { pthread_t t; pthread_create(&t, 0, f, 0); x = N; putchar(getchar()); pthread_join(t, 0); }`

// Whatever decodes and is valid opens, as far as its moves can be made, and is the same once it is saved again.
func FuzzDocument(f *testing.F) {
	for _, rest := range []string{
		`"machine": {"model": "tso", "buffer": 1}, "moves": ["0s", "1s", "1s load 0", "1so", "1d", "0s", "0d"], "step": 3`,
		`"machine": {"model": "weak", "cores": 1, "sched": "rr", "quantum": 2}, "moves": ["0s", "0w1", "1sl@4", "1x"], "loop_from": 1`,
		`"version": 1, "machine": {"spurious": true, "wake": "fifo"}, "moves": ["0s", "1s", "1s", "1s", "1s", "1s", "1u", "1t", "1r", "0c"]`,
		`"optimise": true, "args": ["a"], "input": "b", "seed": 7, "name": "a.c", "files": [{"name": "b.h", "text": "int y;"}]`,
	} {
		f.Add([]byte(`{` + rest + `, "defines": {"N": "2"}, "source": "` + twoThreads + `"}`))
	}
	f.Add([]byte(`{"source": "X86 SB\n{}\nP0|P1;\nMOV [x],$1|MOV EAX,[x];\nexists (1:EAX=0)", "moves": ["0s", "0s", "1s", "2s"]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		var doc, again saved.Document
		if json.Unmarshal(data, &doc) != nil || doc.Validate() != nil {
			return
		}
		written, err := json.Marshal(doc)
		if err != nil || json.Unmarshal(written, &again) != nil || !reflect.DeepEqual(doc.Made(), again.Made()) {
			t.Fatalf("saved again, it is %s", written)
		}
		code, diagnostics := doc.Spec().CompileShared()
		if code == nil && diagnostics[len(diagnostics)-1].Message.ID == "c.failed" {
			t.Fatal("the compiler failed")
		}
		m, err := doc.Spec().Start(code, diagnostics)
		if err != nil {
			return
		}
		run, err := history.Open(t.Context(), m, &doc)
		if err != nil {
			t.Fatal(err)
		}
		if d := run.Divergence(); d != nil {
			i18n.English.Text(d.Explain())
		} else if len(doc.Moves) > 0 && run.Moves().Len() != len(doc.Moves) {
			t.Errorf("%d of %d moves were replayed, and nothing says so", run.Moves().Len(), len(doc.Moves))
		}
		run.Seek(0)
	})
}
