package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

// A hog does one round of something costly.
type hog func(context.Context, *lab.Browser, *lab.Socket) error

func threads(count int, globals, body string) saved.Document {
	return saved.Document{Source: fmt.Sprintf(`#include <pthread.h>
#include <stdio.h>
#include <string.h>
%s
void *work(void *_) { for (;;) { %s } }
int main(void) { pthread_t t; for (int i = 0; i < %d; i++) pthread_create(&t, 0, work, 0); pthread_join(t, 0); }`, globals, body, count)}
}

var hogs = map[string]hog{
	"loop":    runToTheEnd(threads(2, "long x;", "x++;")),
	"flood":   runToTheEnd(threads(2, "", `printf("%999d\n", 1);`)),
	"threads": runToTheEnd(threads(1024, "long x; pthread_mutex_t m;", "pthread_mutex_lock(&m); x++; pthread_mutex_unlock(&m);")),
	"memory":  runToTheEnd(threads(2, "char big[48 << 20]; long x;", "big[x++ * 4096 % sizeof big]++;")),
	"source": func(_ context.Context, _ *lab.Browser, socket *lab.Socket) error {
		source := "int x; int main(void) {" + strings.Repeat("x = x + 1;\n", 90_000) + "}"
		return socket.Ask(lab.Command{"type": "analyse", "document": saved.Document{Source: source}})
	},
	"search": func(ctx context.Context, browser *lab.Browser, _ *lab.Socket) error {
		doc := threads(5, fmt.Sprintf("long x = %d;", time.Now().UnixNano()), "x++;")
		return browser.Stream(ctx, "/api/v1/check/table", doc, func([]byte) error { return nil })
	},
}

func runToTheEnd(doc saved.Document) hog {
	return func(_ context.Context, _ *lab.Browser, socket *lab.Socket) error {
		err := socket.Ask(lab.Command{"type": "open", "document": doc})
		if err == nil {
			err = socket.Ask(lab.Command{"type": "finish"})
		}
		for err == nil && bytes.Contains(socket.Frame, []byte(`"playing":true`)) {
			err = socket.NextFrame()
		}
		return err
	}
}

// seatHogs adds students who repeat their round without end, a second after each, as one who keeps clicking would.
func (t *trial) seatHogs(ctx context.Context) error {
	for i, name := range t.hogs {
		round, known := hogs[name]
		if !known {
			return fmt.Errorf("there is no hog called %q", name)
		}
		browser, err := t.class.Join(ctx, fmt.Sprint("Hog ", i), "en")
		if err != nil {
			return err
		}
		t.actors = append(t.actors, func(ctx context.Context) error { return t.repeat(ctx, browser, name, round) })
	}
	return nil
}

func (t *trial) repeat(ctx context.Context, browser *lab.Browser, name string, round hog) error {
	socket, err := browser.Connect(ctx, "")
	for ; err == nil && sleep(ctx, time.Second); t.hogRounds.Add(1) {
		err = round(ctx, browser, socket)
		if refusal, ok := errors.AsType[*lab.CommandError](err); ok && refusal.Code == "unavailable" {
			err = nil
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}
