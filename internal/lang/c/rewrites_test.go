package c

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"molinete/internal/i18n"
)

const rewriteSetting = `
#include <molinete.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>
int flag, count, flags[2], aliased, *alias = &aliased;
volatile int watched;
atomic_int atom;
pthread_mutex_t lock;
struct task { int done; } *shared;
int square(int n) { return n * n; }
void bump(void) { count++; }
void work(int n, struct task *p) {
%s}
int main(void) { work(1, shared); }
`

func TestRewrites(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/rewrites.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range archive.Files {
		t.Run(c.Name, func(t *testing.T) {
			body, _, _ := strings.Cut(string(c.Data), "=>")
			source := fmt.Sprintf(rewriteSetting, body)
			program := mustCompile(t, source, Options{Optimise: true})
			got := body
			for _, r := range program.Rewrites {
				got += fmt.Sprintf("=> %s %s\n%s\n", r.Kind, r.Variable, r.After)
				if r.Before+"\n" != body || !strings.Contains(i18n.Spanish.Text(r.Message), r.Variable) {
					t.Errorf("before is %q, and the message %q", r.Before, i18n.Spanish.Text(r.Message))
				}
			}
			if got != string(c.Data) {
				t.Errorf("got\n%s\nwant\n%s", got, c.Data)
			}
			if unchanged := dump(program) == dump(mustCompile(t, source, Options{})); unchanged != (got == body) {
				t.Errorf("the code is unchanged: %t, with %d rewrites listed", unchanged, len(program.Rewrites))
			}
		})
	}
}
