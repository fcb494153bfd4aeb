package remote

import (
	"context"
	"encoding/json"
	"log/slog"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/jobs"
	"molinete/internal/program"
)

var quiet = slog.New(slog.DiscardHandler)

func startNATS(t *testing.T, options server.Options) *server.Server {
	options.Host, options.NoSigs, options.NoLog = "127.0.0.1", true, true
	if options.Port == 0 {
		options.Port = server.RANDOM_PORT
	}
	s, err := server.NewServer(&options)
	if err != nil {
		t.Fatal(err)
	}
	s.Start()
	t.Cleanup(s.Shutdown)
	eventually(t, "NATS to start", func() bool { return s.ReadyForConnections(time.Second) })
	return s
}

func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

// runner counts its jobs. A stuck one never finishes any.
type runner struct {
	stuck          bool
	begun, stopped atomic.Int32
}

func (r *runner) Run(ctx context.Context, job jobs.Job, budget jobs.Budget, report func(jobs.Progress)) (*jobs.Result, error) {
	r.begun.Add(1)
	if r.stuck {
		report(jobs.Progress{States: 42})
		<-ctx.Done()
		r.stopped.Add(1)
		return nil, ctx.Err()
	}
	return jobs.Local{}.Run(ctx, job, budget, report)
}

func startWorker(t *testing.T, url, version string, slots int, r *runner) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		if err := (Worker{Address: Address{URL: url}, Version: version, Slots: slots, Runner: r, Log: quiet}).Work(ctx); err != nil {
			t.Error(err)
		}
	}()
	stop = func() { cancel(); <-ended }
	t.Cleanup(stop)
	return stop
}

// site is a server's pool, with its workers.
type site struct {
	*jobs.Pool
	remote *WorkerPool
	local  runner
	t      *testing.T
}

func startSite(t *testing.T, url string) *site {
	workers, err := NewWorkerPool(Address{URL: url}, "v1", quiet)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(workers.Close)
	s := &site{remote: workers, t: t}
	s.Pool = jobs.New(jobs.Options{Runner: &s.local, Helpers: workers, Workers: 1, Budget: jobs.Budget{Time: time.Hour}, Log: quiet})
	return s
}

func (s *site) waitForSlots(slots int) {
	eventually(s.t, "workers", func() bool { return s.remote.Slots() == slots })
}

func racing(comment string) jobs.Job {
	return jobs.Job{Spec: program.Spec{Files: []isa.File{{Name: "a.c", Text: "//" + comment + `
#include <assert.h>
#include <pthread.h>
int x;
void *add(void *_) { for (int i = 0; i < 3; i++) x++; return 0; }
int main(void) { pthread_t t; pthread_create(&t, 0, add, 0); add(0); pthread_join(t, 0); assert(x == 6); }`}}}}
}

// check starts a job, and gives a function that waits for it to be answered rightly.
func (s *site) check(job jobs.Job) (wait func() *jobs.Result) {
	results := make(chan *jobs.Result, 1)
	go func() {
		result, _ := s.Run(s.t.Context(), jobs.Request{Job: job})
		results <- result
	}()
	return func() *jobs.Result {
		s.t.Helper()
		result := <-results
		if result == nil || result.Report(i18n.Spanish).Properties[check.Assertions].Verdict != check.Violated {
			s.t.Fatalf("the result is %+v", result)
		}
		return result
	}
}

func TestAJobAndAResultLargerThanAMessageGetThrough(t *testing.T) {
	t.Parallel()
	const payload = 512
	url := startNATS(t, server.Options{MaxPayload: payload}).ClientURL()
	s, worker := startSite(t, url), &runner{}
	startWorker(t, url, "v1", 1, worker)
	s.waitForSlots(1)
	job := racing(strings.Repeat("ñ", 10*payload))
	here, _ := jobs.Local{}.Run(t.Context(), job, jobs.Budget{Time: time.Hour, Memory: 64 << 20}, nil)
	there := s.check(job)()
	spell := func(r *jobs.Result) string {
		for _, report := range r.Reports {
			report.Seconds = 0
		}
		encoded, _ := json.Marshal(r)
		return string(encoded)
	}
	if got, want := spell(there), spell(here); got != want || len(got) < 4*payload {
		t.Errorf("the worker gave\n%s\nand not\n%s", got, want)
	}
	for name := range strings.FieldsSeq("each job finds the one slot free again") {
		s.check(racing(name))()
	}
	if s.local.begun.Load() != 0 {
		t.Error("the server did work that a worker had room for")
	}
}

func TestTheServerWorksAloneWithNoWorkerOfItsVersion(t *testing.T) {
	t.Parallel()
	url := startNATS(t, server.Options{}).ClientURL()
	s, other := startSite(t, url), &runner{}
	s.check(racing("alone"))()
	startWorker(t, url, "v2", 4, other)
	eventually(t, "the worker", func() bool { s.remote.mu.Lock(); defer s.remote.mu.Unlock(); return len(s.remote.workers) > 0 })
	s.check(racing("beside another version"))()
	if _, err := s.remote.Run(t.Context(), racing(""), jobs.Budget{}, nil); err == nil || other.begun.Load() != 0 || s.local.begun.Load() != 2 {
		t.Errorf("the other version did %d jobs, and an offer gave %v", other.begun.Load(), err)
	}
}

func TestTheJobOfAWorkerThatGoesPassesToAnother(t *testing.T) {
	t.Parallel()
	url := startNATS(t, server.Options{}).ClientURL()
	s, first, second := startSite(t, url), &runner{stuck: true}, &runner{}
	stopFirst := startWorker(t, url, "v1", 1, first)
	s.waitForSlots(1)
	wait := s.check(racing(""))
	eventually(t, "the job to begin", func() bool { return first.begun.Load() == 1 })
	startWorker(t, url, "v1", 1, second)
	s.waitForSlots(2)
	stopFirst()
	if wait(); second.begun.Load() != 1 {
		t.Error("the second worker did not get the job")
	}
}

func TestJobsOutlastTheNATSServerAndWorkersComeBackWithIt(t *testing.T) {
	t.Parallel()
	broker := startNATS(t, server.Options{})
	url, port := broker.ClientURL(), broker.Addr().(*net.TCPAddr).Port
	s, worker := startSite(t, url), &runner{stuck: true}
	startWorker(t, url, "v1", 1, worker)
	s.waitForSlots(1)
	wait := s.check(racing(""))
	eventually(t, "the job to begin", func() bool { return worker.begun.Load() == 1 })
	broker.Shutdown()
	wait()
	eventually(t, "the worker to give up", func() bool { return worker.stopped.Load() == 1 })
	late := startSite(t, url)
	late.check(racing("while NATS is down"))()

	startNATS(t, server.Options{Port: port})
	late.waitForSlots(1)
	go func() { _, _ = late.Run(t.Context(), jobs.Request{Job: racing("afterwards")}) }()
	eventually(t, "the worker to get a job again", func() bool { return worker.begun.Load() == 2 })
}

func TestWorkersAddSlotsReportProgressAndStopWithTheirAsker(t *testing.T) {
	t.Parallel()
	url := startNATS(t, server.Options{}).ClientURL()
	s, worker := startSite(t, url), &runner{stuck: true}
	startWorker(t, url, "v1", 3, worker)
	s.waitForSlots(3)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var told atomic.Int32
	for _, name := range []string{"a", "b", "c"} {
		go func() {
			_, _ = s.Run(ctx, jobs.Request{Job: racing(name), Watch: func(status jobs.Status) {
				if status.States == 42 {
					told.Add(1)
				}
			}})
		}()
	}
	eventually(t, "three jobs to report", func() bool { return told.Load() >= 3 })
	s.check(racing("the server takes what the workers have no room for"))()
	cancel()
	eventually(t, "the jobs to stop", func() bool { return worker.stopped.Load() == 3 })
}

// The permissions are those that docs/workers.md gives.
func TestCredentialsAreUsedAndNeverShown(t *testing.T) {
	t.Parallel()
	ours := &server.SubjectPermission{Allow: []string{"molinete.>"}}
	user := &server.User{Username: "lab", Password: "s3cret", Permissions: &server.Permissions{Publish: ours, Subscribe: ours}}
	host := startNATS(t, server.Options{Users: []*server.User{user}}).Addr().String()
	s, worker := startSite(t, "nats://lab:s3cret@"+host), &runner{}
	startWorker(t, "nats://lab:s3cret@"+host, "v1", 1, worker)
	s.waitForSlots(1)
	if s.check(racing(""))(); worker.begun.Load() != 1 {
		t.Error("the worker did not get the job")
	}
	for url, cause := range map[string]string{"nats://lab:wr0ng@" + host: "Authorization", "nats://lab:wr0ng%zz@" + host: "not a NATS address"} {
		err := Worker{Address: Address{URL: url}, Log: quiet}.Work(t.Context())
		if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "wr0ng") {
			t.Errorf("%s gave %v", url, err)
		}
	}
}

func TestAWorkerWaitsForNATSToComeUp(t *testing.T) {
	first := startNATS(t, server.Options{})
	url, port := first.ClientURL(), first.Addr().(*net.TCPAddr).Port
	first.Shutdown()
	first.WaitForShutdown()
	startWorker(t, url, "v1", 1, &runner{})() // It can be stopped while it waits.
	worker := &runner{}
	startWorker(t, url, "v1", 1, worker)
	time.Sleep(100 * time.Millisecond) // so that its first try fails
	startNATS(t, server.Options{Port: port})
	s := startSite(t, url)
	s.waitForSlots(1)
	if s.check(racing(""))(); worker.begun.Load() != 1 {
		t.Error("the worker did not get the job")
	}
}
