package session

import (
	"fmt"
	"strings"
	"testing"

	"molinete/internal/session/saved"
)

// growing gives programs of a size, which is about the usual at 1.
var growing = map[string]func(size int) string{
	"source": func(size int) string {
		var functions, calls strings.Builder
		for i := range 100 * size {
			fmt.Fprintf(&functions, "void f%d(int n) { for (int i = 0; i < n; i++) if (i %% 2) x += i; else x -= n; }\n", i)
			fmt.Fprintf(&calls, "f%d(2);\n", i)
		}
		return "int x;\n" + functions.String() + "int main(void) {\n" + calls.String() + "}"
	},
	"threads": func(size int) string { return counters(100*size, 4) },
	"steps":   func(size int) string { return counters(2, 2000*size) },
}

func counters(threads, rounds int) string {
	return fmt.Sprintf(`pthread_mutex_t m; long x; pthread_t t[%d];
void *work(void *_) { for (int i = 0; i < %d; i++) { pthread_mutex_lock(&m); x++; pthread_mutex_unlock(&m); } }
int main(void) {
  for (int i = 0; i < %[1]d; i++) pthread_create(&t[i], 0, work, 0);
  for (int i = 0; i < %[1]d; i++) pthread_join(t[i], 0);
}`, threads, rounds)
}

// BenchmarkTenfold compiles a program, runs it to its end as the page does, and makes the last view.
func BenchmarkTenfold(b *testing.B) {
	for name, source := range growing {
		for _, size := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s/x%d", name, size), func(b *testing.B) {
				for b.Loop() {
					d := openDesk(b, saved.Document{Source: headers + source(size)})
					for move, ok := d.run.Picked(); ok; move, ok = d.run.Picked() {
						d.must(d.run.Make(move, nil))
					}
					b.ReportMetric(float64(d.view().Step), "steps")
				}
			})
		}
	}
}
