package meter

// What Prometheus is told. Every label comes from a fixed set, so none can hold a name, an id or source code.

import (
	"context"
	"net/http"

	"molinete/internal/jobs"
	"molinete/internal/session"
	"molinete/internal/store"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

type metrics struct {
	registry                   *prometheus.Registry
	RequestTimes, CommandTimes *prometheus.HistogramVec
	Failures, refusals         *prometheus.CounterVec
}

func (m *Meter) register(db *store.Store, sessions *session.Host, checks *jobs.Pool) {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	factory := promauto.With(prometheus.WrapRegistererWithPrefix("molinete_", registry))
	gauge := func(name, help string, value func() int) {
		factory.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
	}
	gauge("sockets", "Open WebSockets.", m.Sockets.Held)
	gauge("sessions", "Sessions, awake or dormant.", func() int { return sessions.Usage().Sessions })
	gauge("sessions_dormant", "Sessions whose run has left memory.", func() int { return sessions.Usage().Dormant })
	gauge("sessions_bytes", "Memory held by sessions, by their own estimates.", func() int { return sessions.Usage().Bytes })
	gauge("checks_queued", "Attempts at checks that are waiting.", func() int { queued, _ := checks.Load(); return queued })
	gauge("checks_running", "Attempts being made on this machine.", func() int { _, running := checks.Load(); return running })
	gauge("checks_at_workers", "Attempts being made by workers.", func() int { running, _ := checks.Helped(); return running })
	gauge("worker_slots", "Attempts that workers can make at once.", func() int { _, slots := checks.Helped(); return slots })
	gauge("database_bytes", "Bytes in use in the database.", func() int {
		used, _, _ := db.Size(context.Background()) // A failure shows as 0, and on /healthz.
		return int(used)
	})
	times := func(name, help, label string) *prometheus.HistogramVec {
		buckets := []float64{.001, .005, .01, .05, .1, .5, 2, 15, 60}
		return factory.NewHistogramVec(prometheus.HistogramOpts{Name: name, Help: help, Buckets: buckets}, []string{label})
	}
	counts := func(name, help string, labels ...string) *prometheus.CounterVec {
		return factory.NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	m.metrics = metrics{
		registry:     registry,
		RequestTimes: times("request_seconds", "Time to answer an HTTP request.", "route"),
		CommandTimes: times("command_seconds", "Time to carry out a WebSocket command, without its frame.", "command"),
		Failures:     counts("failures_total", "Requests and commands that were answered with an error.", "code"),
		refusals:     counts("refusals_total", "Times that a limit was reached.", "limit", "scope"),
	}
}

// Metrics answers Prometheus. It is no route of the site, and belongs on an address that students cannot reach.
func (m *Meter) Metrics() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}
