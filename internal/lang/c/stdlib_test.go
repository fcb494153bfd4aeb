package c

import (
	"strings"
	"testing"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
)

func TestTheIndexFindsWhatTheLibraryDefines(t *testing.T) {
	for _, file := range headers.Sources() {
		unit, diagnostics := checkLibraryFile(file)
		if len(diagnostics) > 0 {
			t.Fatal(diagnostics[0].Text(i18n.English))
		}
		for name, symbol := range unit.Exports {
			if symbol.Defined && headers.SourceOf(name) != file {
				t.Errorf("%s defines %s, but the index does not say so", file.Name, name)
			}
		}
	}
}

func TestTheIndexFindsWhatTheHeadersDeclare(t *testing.T) {
	for _, header := range headers.HeaderNames() {
		if strings.HasPrefix(header, "bits/") || !strings.HasSuffix(header, ".h") {
			continue
		}
		unit, diagnostics := checkLibraryFile(headers.Header(header))
		if len(diagnostics) > 0 {
			t.Fatal(diagnostics[0].Text(i18n.English))
		}
		for name, symbol := range unit.Exports {
			hidden := strings.HasPrefix(name, "__") || headers.Declared()[name] == "molinete.h"
			if symbol.Storage == tree.Code && !hidden && (standardLibrary{}).Import(name) == nil {
				t.Errorf("%s declares %s, but it cannot be called without the #include", header, name)
			}
		}
	}
}
