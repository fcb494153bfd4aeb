package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"net/netip"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/jobs/remote"
	"molinete/internal/session"
	"molinete/internal/store"
)

var plainPath = regexp.MustCompile(`^(/[\w~-][\w.~-]*)*$`)

type config struct {
	addr, db, prefix             string
	version                      bool
	resetPassword, deleteTeacher string
	lang                         i18n.Lang
	checks                       jobs.Options

	backup, restore, metrics string
	nats                     remote.Address
	proxies                  []netip.Prefix
	dbSize                   int64
	sessionMemory            int
	idle                     time.Duration
	logAsJSON                bool
	logLevel                 slog.Level
}

// parseFlags takes each setting from its flag, or else from MOLINETE_ and its name in the environment.
func parseFlags(args []string, getenv func(string) string, stderr io.Writer) (config, error) {
	c := config{lang: i18n.FromLocale(getenv)}
	flags := flag.NewFlagSet("molinete-server", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		fmt.Fprintln(stderr, c.lang.T("server.usage"))
		flags.PrintDefaults()
	}
	setting := func(value *string, name, fallback, help string) {
		variable := "MOLINETE_" + strings.ToUpper(strings.ReplaceAll(name, "-", "_"))
		flags.StringVar(value, name, fallback, help)
		*value = cmp.Or(getenv(variable), fallback) // not as the default, since -help would show a password
	}
	setting(&c.addr, "addr", "127.0.0.1:8080", c.lang.T("server.flag-addr"))
	setting(&c.db, "db", "molinete.db", c.lang.T("server.flag-db"))
	setting(&c.prefix, "prefix", "", c.lang.T("server.flag-prefix"))
	var checks checkSettings
	setting(&checks.time, "check-time", jobs.DefaultTime.String(), c.lang.T("server.flag-check-time"))
	setting(&checks.memory, "check-memory", strconv.Itoa(jobs.DefaultMemory>>20), c.lang.T("server.flag-check-memory"))
	setting(&checks.workers, "check-workers", strconv.Itoa(runtime.GOMAXPROCS(0)), c.lang.T("server.flag-check-workers"))
	var operator operatorSettings
	setting(&c.nats.URL, "nats", "", c.lang.T("operator.flag-nats"))
	setting(&c.nats.Credentials, "nats-creds", "", c.lang.T("worker.flag-creds"))
	setting(&c.metrics, "metrics", "", c.lang.T("operator.flag-metrics"))
	setting(&operator.proxies, "proxy", "", c.lang.T("operator.flag-proxy"))
	setting(&operator.log, "log", "text", c.lang.T("operator.flag-log"))
	setting(&operator.level, "log-level", "info", c.lang.T("operator.flag-log-level"))
	setting(&operator.dbSize, "db-size", strconv.Itoa(store.DefaultSize>>20), c.lang.T("operator.flag-db-size"))
	setting(&operator.sessionMemory, "session-memory", strconv.Itoa(session.DefaultMemory>>20), c.lang.T("operator.flag-session-memory"))
	setting(&operator.idle, "idle", session.DefaultIdle.String(), c.lang.T("operator.flag-idle"))
	flags.StringVar(&c.backup, "backup", "", c.lang.T("operator.flag-backup"))
	flags.StringVar(&c.restore, "restore", "", c.lang.T("operator.flag-restore"))
	flags.StringVar(&c.resetPassword, "reset-password", "", c.lang.T("classroom.flag-reset-password"))
	flags.StringVar(&c.deleteTeacher, "delete-teacher", "", c.lang.T("operator.flag-delete-teacher"))
	flags.BoolVar(&c.version, "version", false, c.lang.T("server.flag-version"))
	if err := flags.Parse(args); err != nil {
		return c, err
	}
	if flags.NArg() > 0 {
		return c, i18n.M("server.extra-argument", "argument", flags.Arg(0))
	}
	if c.prefix = strings.TrimSuffix(c.prefix, "/"); !plainPath.MatchString(c.prefix) {
		return c, i18n.M("server.bad-prefix", "prefix", c.prefix)
	}
	var err error
	c.checks, err = checks.options()
	err = cmp.Or(err, operator.apply(&c))
	if tasks := []string{c.backup, c.restore, c.resetPassword, c.deleteTeacher}; len(slices.DeleteFunc(tasks, func(s string) bool { return s == "" })) > 1 {
		err = i18n.M("operator.one-errand")
	}
	return c, err
}
