package source_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

func TestAnEditedFileIsAsIfItHadBeenSavedSo(t *testing.T) {
	const before, after = "int año;\n\tif (año) go();\n}", "// é\nint año;\n\twhile (año) go();\n\tstop();\n}\n"
	edits := []diag.Edit{
		{Line: 1, Column: 1, Text: "// é\n"}, {Line: 2, Column: 2, Length: 2, Text: "while"},
		{Line: 2, Column: 16, Text: "\n\tstop();"}, {Line: 3, Column: 2, Text: "\n"},
	}
	encoded := func(encode func(string) (string, error)) func(string) string {
		return func(text string) string { saved, _ := encode(text); return saved }
	}
	for name, save := range map[string]func(string) string{
		"plain":        strings.Clone,
		"CRLF and BOM": func(text string) string { return "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n") },
		"CR":           strings.NewReplacer("\n", "\r").Replace,
		"odd spaces":   strings.NewReplacer(") go", ")\u00A0g\u200Bo").Replace,
		"Windows-1252": encoded(charmap.Windows1252.NewEncoder().String),
		"UTF-16":       encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String),
	} {
		if got := string(source.EditSaved([]byte(save(before)), edits)); got != save(after) {
			t.Errorf("%s: got %q, want %q", name, got, save(after))
		}
	}
}
