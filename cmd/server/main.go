// Command server serves Molinete to browsers. It is installed as molinete-server.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"molinete/internal/i18n"
	"molinete/internal/limits/memcap"
	"molinete/internal/version"
)

func main() {
	memcap.Room()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Getenv, os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// run serves until ctx ends, and returns the exit status.
func run(ctx context.Context, args []string, getenv func(string) string, stdout, stderr io.Writer) int {
	config, err := parseFlags(args, getenv, stderr)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return 0
	case err != nil:
		// The flag package has already reported its own errors.
		if message, ok := errors.AsType[i18n.Message](err); ok {
			fmt.Fprintln(stderr, config.lang.Text(message))
		}
		return 2
	case config.version:
		fmt.Fprintln(stdout, "molinete-server", version.String())
		return 0
	}
	do := serve
	switch {
	case config.backup != "":
		do = backUp
	case config.restore != "":
		do = restore
	case config.resetPassword != "":
		do = resetPassword
	case config.deleteTeacher != "":
		do = deleteTeacher
	}
	if err := do(ctx, config, stdout, stderr); err != nil {
		text := err.Error()
		if message, ok := errors.AsType[i18n.Message](err); ok {
			text = config.lang.Text(message)
		}
		fmt.Fprintln(stderr, text)
		return 1
	}
	return 0
}
