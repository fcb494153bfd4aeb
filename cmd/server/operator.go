package main

// What an operator may set besides the address and the database: the log, metrics, proxies, workers and budgets.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/pprof"
	"net/netip"
	"strings"
	"time"

	"molinete/internal/i18n"
)

// operatorSettings are those flags as they were typed.
type operatorSettings struct{ log, level, proxies, dbSize, sessionMemory, idle string }

func (s operatorSettings) apply(c *config) error {
	const least, most = 1, 1 << 24 // MiB
	dbSize, dbErr := numberIn("db-size", strings.TrimSuffix(s.dbSize, "MiB"), least, most)
	memory, memoryErr := numberIn("session-memory", strings.TrimSuffix(s.sessionMemory, "MiB"), least, most)
	c.dbSize, c.sessionMemory, c.logAsJSON = int64(dbSize)<<20, memory<<20, s.log == "json"
	var err error
	switch c.idle, err = time.ParseDuration(s.idle); {
	case err != nil || c.idle <= 0:
		return i18n.M("operator.bad-idle", "value", s.idle)
	case !c.logAsJSON && s.log != "text":
		return i18n.M("operator.bad-choice", "flag", "log", "value", s.log, "allowed", "text, json")
	case c.logLevel.UnmarshalText([]byte(s.level)) != nil:
		return i18n.M("operator.bad-choice", "flag", "log-level", "value", s.level, "allowed", "debug, info, warn, error")
	}
	c.proxies, err = parseNetworks(s.proxies)
	return cmp.Or(dbErr, memoryErr, err)
}

func parseNetworks(list string) (networks []netip.Prefix, _ error) {
	for text := range strings.FieldsSeq(strings.ReplaceAll(list, ",", " ")) {
		network, err := netip.ParsePrefix(text)
		if address, bad := netip.ParseAddr(text); bad == nil {
			network, err = address.Prefix(address.BitLen())
		}
		if err != nil {
			return nil, i18n.M("operator.bad-proxy", "value", text)
		}
		networks = append(networks, network)
	}
	return networks, nil
}

func newLog(c config, to io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: c.logLevel}
	if c.logAsJSON {
		return slog.New(slog.NewJSONHandler(to, options))
	}
	return slog.New(slog.NewTextHandler(to, options))
}

// serveMetrics serves them on an address of their own, if there is one, with Go's profiles.
func serveMetrics(c config, metrics http.Handler, stdout io.Writer) (stop func(), err error) {
	if c.metrics == "" {
		return func() {}, nil
	}
	listener, err := net.Listen("tcp", c.metrics)
	if err != nil {
		return nil, i18n.M("operator.no-metrics", "address", c.metrics, "cause", errors.Unwrap(err))
	}
	routes := http.NewServeMux()
	routes.Handle("GET /metrics", metrics)
	routes.HandleFunc("GET /debug/pprof/profile", pprof.Profile)
	routes.Handle("GET /debug/pprof/heap", pprof.Handler("heap"))
	routes.Handle("GET /debug/pprof/goroutine", pprof.Handler("goroutine"))
	server := &http.Server{Handler: routes, ReadHeaderTimeout: headerTimeout, IdleTimeout: idleTimeout}
	go func() { _ = server.Serve(listener) }()
	fmt.Fprintln(stdout, c.lang.T("operator.metrics-at", "url", "http://"+listener.Addr().String()+"/metrics"))
	return func() { _ = server.Close() }, nil
}
