// Package enginetest starts machines from C, for the tests of the engine and of what is built on it.
package enginetest

import (
	"fmt"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
)

// Boot compiles a source and starts it.
func Boot(tb testing.TB, config engine.Config, source string) *engine.Machine {
	tb.Helper()
	program, diagnostics := c.Compile([]isa.File{{Name: "test.c", Text: source}}, c.Options{Traits: sys.Traits})
	if program == nil {
		tb.Fatalf("%s\n%s", diagnostics[len(diagnostics)-1].Text(i18n.English), source)
	}
	m, err := sys.Boot(program, engine.Setup{Config: config})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// Threads writes a program with these globals, whose main starts a thread for each body and then joins them.
// The body of thread i is on line 10+i.
func Threads(globals string, bodies ...string) string {
	var source, creates, joins strings.Builder
	for _, header := range []string{"assert", "molinete", "pthread", "sched", "semaphore", "stdatomic", "stdio", "stdlib", "unistd"} {
		fmt.Fprintf(&source, "#include <%s.h>\n", header)
	}
	fmt.Fprintln(&source, globals)
	for i, body := range bodies {
		fmt.Fprintf(&source, "void *thread%d(void *arg) { %s return 0; }\n", i, body)
		fmt.Fprintf(&creates, "pthread_t t%d; pthread_create(&t%[1]d, 0, thread%[1]d, 0); ", i)
		fmt.Fprintf(&joins, "pthread_join(t%d, 0); ", i)
	}
	return source.String() + "int main(void) { " + creates.String() + joins.String() + "}\n"
}
