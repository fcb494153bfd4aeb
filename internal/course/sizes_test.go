package course

import (
	"maps"
	"strings"
	"testing"

	"molinete/internal/course/catalog"
	"molinete/internal/hw"
)

func TestEveryScenariosSizesAreSmallerThanItsOwn(t *testing.T) {
	for _, scenario := range catalog.All() {
		doc := Document(scenario)
		used := SmallerSizes(doc)
		for model, named := range scenario.Sizes {
			if !maps.Equal(used[hw.Model(model)], named) {
				t.Errorf("%s names %v for %s, of which %v apply", scenario.Name, named, model, used[hw.Model(model)])
			}
		}
	}
}

func TestASizeNeverEnlargesAnEditedScenario(t *testing.T) {
	garden, _ := catalog.Find("garden")
	doc := Document(garden)
	doc.Source = strings.Replace(doc.Source, "VISITORS 20", "VISITORS 2", 1)
	if sizes := SmallerSizes(doc)[hw.Weak]; len(sizes) > 0 {
		t.Errorf("got %v", sizes)
	}
}
