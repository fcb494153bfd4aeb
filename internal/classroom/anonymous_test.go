package classroom

import (
	"testing"

	"molinete/internal/isa"
	"molinete/internal/session/saved"
)

func TestANameGoesInAnySpelling(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"José Núñez", "// JOSE nunez, Jose\u0301 Nun\u0303ez, Josè", "// … …, … …, …"},
		{"Jose Nunez", "/* José NÚÑEZ jose_nunez JoseNunez jnunez@uni.edu */", "/* … … …_… … …@uni.edu */"},
		{"José Núñez", `puts("José\nNunez: %djose Jos\u00e9 Jos\351 Jos\xc3\xa9");`, `puts("xxxxx\nyyyyy: %dxxxx xxxxx xxxx xxxxx");`},
		{"Søren Łukasz", "// Soren Lukasz", "// … …"},
		{"Ana de la Li", "// Ana Li: la lana de Mariana, li, anagram\nint ana; char c = 'A';", "// … …: la lana de Mariana, li, anagram\nint ana; char c = 'A';"},
		{"李 Zé", "// 李, zé", "// …, …"},
		{"42", `// 42 "" and so on`, `// 42 "" and so on`},
	} {
		if got := Anonymous(saved.Document{Source: c.source}, c.name).Source; got != c.want {
			t.Errorf("without %q: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestAFileThatHasTheNameIsStillIncluded(t *testing.T) {
	doc := saved.Document{Source: `#include "ruiz.h"`, Name: "ana.c", Files: []isa.File{{Name: "ruiz.h"}}, Args: []string{"Ana"}, Input: "Ruiz\n"}
	got := Anonymous(doc, "Ana Ruiz")
	if got.Source != `#include "yyyy.h"` || got.Files[0].Name != "yyyy.h" || got.Name != "xxx.c" || got.Args[0] != "xxx" || got.Input != "yyyy\n" || doc.Args[0] != "Ana" {
		t.Errorf("got %+v from %+v", got, doc)
	}
}
