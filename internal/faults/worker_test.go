//go:build unix

package faults

import (
	"encoding/json"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"molinete/internal/browsertest"
	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

// This search takes about a second, in which its worker is struck.
const slowToCheck = `#include <assert.h>
#include <pthread.h>
int x;
void *add(void *_) { for (int i = 0; i < 28; i++) x++; return 0; }
int main(void) { pthread_t a, b; pthread_create(&a, 0, add, 0); pthread_create(&b, 0, add, 0);
  pthread_join(a, 0); pthread_join(b, 0); assert(x >= 2); }`

func TestAWorkerThatDiesOrFreezesMidCheckLosesNoJob(t *testing.T) {
	t.Parallel()
	binary := filepath.Join(t.TempDir(), "molinete")
	if output, err := exec.Command("go", "build", "-o", binary, "molinete/cmd/molinete").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	broker := must(server.NewServer(&server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, NoLog: true}))(t)
	broker.Start()
	defer broker.Shutdown()
	eventually(t, "NATS", func() bool { return broker.ReadyForConnections(time.Second) })
	free := must(net.Listen("tcp", "127.0.0.1:0"))(t)
	succeed(t, free.Close())
	site := browsertest.Start(t, "-nats", broker.ClientURL(), "-check-time", "1h", "-check-memory", "4096", "-metrics", free.Addr().String())
	waitForMetric := func(line string) {
		eventually(t, line, func() bool {
			page, _ := lab.NewBrowser("http://"+free.Addr().String(), "en").Get(t.Context(), "/metrics")
			return strings.Contains(string(page.Body), "\nmolinete_"+line+"\n")
		})
	}
	for _, blow := range []os.Signal{syscall.SIGKILL, syscall.SIGSTOP} {
		waitForMetric("worker_slots 0")
		worker := exec.Command(binary, "worker", "-nats", broker.ClientURL(), "-jobs", "1")
		worker.Stdout, worker.Stderr = io.Discard, t.Output()
		succeed(t, worker.Start())
		defer func() { _, _ = worker.Process.Kill(), worker.Wait() }()
		waitForMetric("worker_slots 1")
		answered := make(chan error)
		var report struct {
			Properties map[string]struct{ Verdict string }
		}
		go func() {
			doc := saved.Document{Source: slowToCheck + "// " + blow.String()}
			answered <- lab.NewBrowser(site.URL, "en").Stream(t.Context(), "/api/v1/check", doc, func(body []byte) error { return json.Unmarshal(body, &report) })
		}()
		waitForMetric("checks_at_workers 1")
		succeed(t, worker.Process.Signal(blow))
		if succeed(t, <-answered); report.Properties["assertions"].Verdict != "holds" {
			t.Errorf("after %v the report is %+v", blow, report)
		}
	}
}
