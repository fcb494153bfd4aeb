package scene

import (
	"testing"

	"molinete/internal/engine"
)

func TestAPipeShowsWhatItHoldsAndWhoCanStillWrite(t *testing.T) {
	r := pasted(t, `int main() {
		int fd[2], n; pipe(fd);
		if (fork() == 0) { for (n = 7; n < 9; n++) write(fd[1], &n, sizeof n); return 0; }
		while (read(fd[0], &n, sizeof n) > 0);
	}`)
	expect := func(value, label string) {
		t.Helper()
		slates := picture[Hall](r).Slates
		if got := slates[len(slates)-1]; got.Name != "pipe 1" || got.Cells[0].Value != value || got.Cells[0].Label != label {
			t.Errorf("got %+v, want %s and %q", got, value, label)
		}
	}
	expect("[]", "can write: main, A")
	r.finish(A)
	expect("[7 8]", "can write: main")
	r.until(0, engine.EventCall)
	expect("[8]", "can write: main")
}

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
