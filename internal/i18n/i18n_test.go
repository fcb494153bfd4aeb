package i18n

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var placeholder = regexp.MustCompile(`\{\{\.\w+\}\}`)

func placeholders(text string) []string {
	return slices.Compact(slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))))
}

func TestEveryMessageIsInEveryLanguage(t *testing.T) {
	for name := range areas {
		english := English.Export(name)
		for _, lang := range Languages {
			for id, forms := range lang.Export(name) {
				switch {
				case forms.Other == "":
					t.Errorf("%s has no text in %s", id, lang)
				case (forms.One == "") != (english[id].One == ""):
					t.Errorf("%s has plural forms in only one of en and %s", id, lang)
				case !slices.Equal(placeholders(forms.Other), placeholders(english[id].Other)):
					t.Errorf("%s has other placeholders in %s than in en", id, lang)
				case strings.Contains(placeholder.ReplaceAllString(forms.One+forms.Other, ""), "{{"):
					t.Errorf("%s in %s has a placeholder that is not a bare {{.name}}", id, lang)
				}
			}
		}
	}
}

func TestEveryIDInTheSourceIsInTheCatalogue(t *testing.T) {
	use := regexp.MustCompile(`\b[MTt]\((?:ctx, )?["']([a-z-]+\.[\w-]*\w)["'][,)]`)
	err := filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if name := entry.Name(); name == "node_modules" || name == "bundle" || name == ".git" {
			return filepath.SkipDir
		}
		if !slices.Contains([]string{".go", ".js"}, filepath.Ext(path)) || strings.HasSuffix(path, "_test.go") {
			return nil
		}
		source, err := os.ReadFile(path)
		for _, match := range use.FindAllSubmatch(source, -1) {
			if !Has(string(match[1])) {
				t.Errorf("%s uses %s, which the catalogue lacks", path, match[1])
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestText(t *testing.T) {
	steps := func(count int) Message { return M("common.steps", "count", count) }
	for _, c := range []struct {
		lang    Lang
		message Message
		want    string
	}{
		{English, steps(1), "1 step"},
		{Portuguese, steps(0), "0 passos"},
		{Spanish, steps(1000000), "1000000 pasos"},
		{Portuguese, M("common.and", "first", List{"a", "b", steps(2)}, "last", "<c>"), "a, b e 2 passos e <c>"},
		{English, M("common.missing"), "common.missing"},
	} {
		if got := c.lang.Text(c.message); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestChoosingALanguage(t *testing.T) {
	if got := FromAcceptLanguage("fr;q=0.9, es;q=0.5, pt-BR;q=0.8"); got != Portuguese {
		t.Errorf("from the browser: got %s", got)
	}
	env := map[string]string{"LANG": "pt_BR.UTF-8", "LC_MESSAGES": "es_AR.UTF-8"}
	if got := FromLocale(func(name string) string { return env[name] }); got != Spanish {
		t.Errorf("from the locale: got %s", got)
	}
}
