package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

// The page saves once a second while its student types, and asks for diagnostics at each pause.
const (
	keyInterval   = 200 * time.Millisecond
	saveInterval  = time.Second
	pauseInterval = 2500 * time.Millisecond
)

// exercise is the assignment under which the typists save.
const exercise = `#include <assert.h>
#include <pthread.h>
int x;
void *add(void *_) { x++; return 0; }
int main(void) { pthread_t a; pthread_create(&a, 0, add, 0); x++; pthread_join(a, 0); assert(x == 2); }
`

// typist types new functions at the end of a program, without rest. No two texts are alike, so no compilation is
// shared, and most are caught in the middle of a line. It gives two actors, since a save never waits for the socket.
func (t *trial) typist(browser *lab.Browser, socket *lab.Socket, doc saved.Document, seed uint64) []func(context.Context) error {
	began := time.Now()
	typed := func() saved.Document {
		const longest = 2000 // after which they delete it all, and start again
		keys := int(time.Since(began) / keyInterval)
		var text strings.Builder
		for line := 0; text.Len() < keys%longest; line++ {
			fmt.Fprintf(&text, "int f%d(int n) { return n + %d; }\n", line, keys/longest)
		}
		now := doc
		now.Source += fmt.Sprintf("// student %d\n%s", seed, text.String()[:keys%longest])
		return now
	}
	return []func(context.Context) error{
		func(ctx context.Context) error { return t.keepSaving(ctx, browser, typed, seed) },
		func(ctx context.Context) error {
			for due := range every(ctx, pauseInterval, rand.New(rand.NewPCG(seed, 2))) {
				if err := socket.Ask(lab.Command{"type": "analyse", "document": typed()}); err != nil {
					return fmt.Errorf("asking for diagnostics: %w", err)
				}
				if t.measuring.Load() {
					t.diagnoses.add(time.Since(due))
				}
			}
			return nil
		},
	}
}

func (t *trial) keepSaving(ctx context.Context, browser *lab.Browser, typed func() saved.Document, seed uint64) error {
	save := struct {
		Key      string         `json:"key"`
		Writer   string         `json:"writer"`
		Seq      int            `json:"seq"`
		Base     int            `json:"base"`
		Document saved.Document `json:"document"`
	}{Key: "class/assignments/" + t.assignment, Writer: fmt.Sprint("tab", seed)}
	for due := range every(ctx, saveInterval, rand.New(rand.NewPCG(seed, 3))) {
		save.Seq, save.Document = save.Seq+1, typed()
		var answer struct{ Version int }
		err := browser.Stream(ctx, "/api/v1/class/work", save, func(body []byte) error { return json.Unmarshal(body, &answer) })
		if err != nil {
			return fmt.Errorf("saving: %w", err)
		}
		if save.Base = answer.Version; t.measuring.Load() {
			t.saves.add(time.Since(due))
		}
	}
	return nil
}
