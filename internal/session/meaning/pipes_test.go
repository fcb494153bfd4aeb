package meaning

import "testing"

func TestBytesAreSpeltAsWhatTheyLookLike(t *testing.T) {
	for data, want := range map[string]string{
		"\xff\xff\xff\xff":      "[-1]",
		"hola\n\x00":            `"hola\n"`,
		"ping":                  `"ping"`,
		"a rather long message": `"a rather long me"…`,
		"\x01\x02\x03\xff\x05":  "01 02 03 ff…",
		"\x00":                  "00",
	} {
		if got := spellBytes([]byte(data)); got != want {
			t.Errorf("%q is spelt %s, not %s", data, got, want)
		}
	}
}
