package c

import (
	"strings"
	"testing"

	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The parser is spared the prototypes that a program does not name, unless the program can paste names together.
func TestLeavingOutUnusedPrototypesChangesNoDiagnostic(t *testing.T) {
	const headers = "#include <pthread.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <assert.h>\n"
	diagnose := func(body string) string {
		defines := map[string]string{}
		if strings.Contains(body, "SELF") {
			defines["SELF"] = "pthread_ ## self"
		}
		program, diagnostics := Compile([]isa.File{{Name: "a.c", Text: headers + body}}, Options{Defines: defines})
		if program != nil && len(diagnostics) == 0 {
			return "clean"
		}
		return diagnostics[0].Text(i18n.English)
	}
	for body, want := range map[string]string{
		"int main(void) { assert(pthread_self()); }":                          "clean",
		"#define P(x) pthread_##x\nint main(void) { return !P(self)(); }":     "clean",
		"int main(void) { return !SELF(); }":                                  "clean",
		"int main(void) { return !pthread_se\\\nlf(); }":                      "clean",
		"int main(void) { pthread_t t; return pthread_creat(&t, 0, 0, 0); }":  "pthread_create",
		"int main(void) { pthread_mutex_t m; return pthread_mutex_lok(&m); }": "pthread_mutex_lock",
		"int main(void) { void (*f)(int) = exti; }":                           "exit",
		"int main(void) { return pthread_join(0); }":                          "pthread_join",
	} {
		if got, unpruned := diagnose(body), diagnose(body+" // ##"); got != unpruned || !strings.Contains(got, want) {
			t.Errorf("%s gives %q, and with every prototype %q", body, got, unpruned)
		}
	}
}
