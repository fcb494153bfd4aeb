package i18n

import (
	"errors"
	"regexp"
	"testing"
	"time"
)

func TestFillingInGivesWhatATemplateWould(t *testing.T) {
	values := []any{"{{.name}} <b>", "", -3, 0, 1, 2, 1000000, uint64(7), 1.5, nil, time.Second, errors.ErrUnsupported, M("http.not-found"), List{"a", "b"}}
	placeholder, turn := regexp.MustCompile(`{{\.(\w+)}}`), 0
	for name := range areas {
		for _, lang := range Languages {
			for id, forms := range lang.Export(name) {
				var args []any
				for _, match := range placeholder.FindAllStringSubmatch(forms.Other, -1) {
					turn++
					args = append(args, match[1], values[turn%len(values)])
				}
				if want := lang.localise(M(id, args...)); lang.T(id, args...) != want || lang.Text(M(id, args...)) != want {
					t.Errorf("%s in %s is %q, not %q", id, lang, lang.T(id, args...), want)
				}
			}
		}
	}
}
