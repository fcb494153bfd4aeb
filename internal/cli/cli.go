// Package cli is the molinete command: its flags, its files and what it prints.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/limits/memcap"
	"molinete/internal/version"
)

// The exit statuses, other than a program's own.
const (
	exitOK        = 0
	exitViolated  = 1
	exitUsage     = 2
	exitUnknown   = 3
	exitRunFailed = 125
)

// errReported is an error that has been explained already.
var errReported = errors.New("reported")

// console is the command's surroundings.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	lang           i18n.Lang

	saved       map[string][]byte // each source that has been read, as it was saved
	diagnostics []diag.Diagnostic // all that the compiler has said
}

// command is a subcommand. Its usage and summary are the messages "cli.usage-" and "cli.about-" plus its name.
type command struct {
	name string
	run  func(ctx context.Context, c *console, args []string) (status int, err error)
}

var commands = []command{
	{"run", runCommand},
	{"check", checkCommand},
	{"litmus", litmusCommand},
	{"scenarios", scenariosCommand},
	{"worker", workerCommand},
}

// Main runs the command line of this process, and gives its exit status.
func Main() int {
	memcap.Room()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	c := &console{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, lang: i18n.FromLocale(os.Getenv), saved: map[string][]byte{}}
	status, err := c.dispatch(ctx, os.Args[1:])
	var message i18n.Message
	switch {
	case err == nil:
		return status
	case errors.Is(err, flag.ErrHelp):
		return exitOK
	case errors.Is(err, errReported):
	case errors.As(err, &message):
		fmt.Fprintln(c.stderr, "molinete:", c.lang.Text(message))
	default:
		fmt.Fprintln(c.stderr, "molinete:", err)
	}
	return exitUsage
}

func (c *console) dispatch(ctx context.Context, args []string) (int, error) {
	args, err := c.takeLanguage(args)
	if err != nil {
		return 0, err
	}
	if len(args) == 0 {
		c.overview(c.stderr)
		return exitUsage, nil
	}
	switch name := strings.TrimLeft(args[0], "-"); name {
	case "version":
		fmt.Fprintln(c.stdout, "molinete", version.String())
	case "h", "help":
		c.overview(c.stdout)
	default:
		at := slices.IndexFunc(commands, func(cmd command) bool { return cmd.name == args[0] })
		if at < 0 {
			return 0, i18n.M("cli.no-command", "name", args[0])
		}
		return commands[at].run(ctx, c, args[1:])
	}
	return exitOK, nil
}

// takeLanguage removes -lang from anywhere before "--", so that every other message is already in that language.
func (c *console) takeLanguage(args []string) ([]string, error) {
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		name, value, joined := strings.Cut(args[i], "=")
		if name != "-lang" && name != "--lang" {
			continue
		}
		end := i + 1
		if !joined && end < len(args) {
			value, end = args[end], end+1
		}
		lang, ok := i18n.Parse(value)
		if !ok {
			return nil, i18n.M("engine.bad-choice", "setting", "lang", "value", value, "allowed", i18n.List{"en", "es", "pt"})
		}
		c.lang = lang
		return c.takeLanguage(slices.Concat(args[:i], args[end:]))
	}
	return args, nil
}

func (c *console) overview(to io.Writer) {
	fmt.Fprintf(to, "%s\n\n", c.lang.T("cli.about"))
	for _, cmd := range commands {
		fmt.Fprintf(to, "  molinete %-10s %s\n", cmd.name, c.lang.T("cli.about-"+cmd.name))
	}
	fmt.Fprintf(to, "\n%s\n", c.lang.T("cli.more-help"))
}
