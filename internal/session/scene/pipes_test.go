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
