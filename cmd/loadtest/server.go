package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"molinete/internal/lab"
)

// server is a server process with a database of its own.
type server struct {
	site, invitation string
	metrics          *lab.Browser
	process          *exec.Cmd
	directory        string
}

var loopback = regexp.MustCompile(`(http://127\.0\.0\.1:\d+)/(metrics)?`)

func startServer(ctx context.Context, binary string, flags []string) (*server, error) {
	directory, err := os.MkdirTemp("", "molinete-load")
	if err != nil {
		return nil, err
	}
	flags = append(flags, "-addr", "127.0.0.1:0", "-metrics", "127.0.0.1:0", "-db", filepath.Join(directory, "lab.db"))
	s := &server{directory: directory, process: exec.CommandContext(ctx, binary, flags...)}
	s.process.Stderr = os.Stderr
	stdout, err := s.process.StdoutPipe()
	if err == nil {
		err = s.process.Start()
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(directory))
	}
	if !s.readAddresses(stdout) {
		s.stop()
		return nil, errors.New("the server ended without printing its addresses")
	}
	return s, nil
}

func (s *server) readAddresses(stdout io.Reader) bool {
	for lines := bufio.NewScanner(stdout); lines.Scan(); {
		switch match := loopback.FindStringSubmatch(lines.Text()); {
		case match == nil:
		case match[2] != "":
			s.metrics = lab.NewBrowser(match[1], "en")
		default:
			s.site, s.invitation = match[1], lab.Invitation.FindString(lines.Text())
		}
		if s.metrics != nil && s.invitation != "" {
			return true
		}
	}
	return false
}

func (s *server) stop() {
	_ = s.process.Process.Kill()
	_ = s.process.Wait()
	_ = os.RemoveAll(s.directory)
}

// gauges gives the server's metrics by name.
func (s *server) gauges(ctx context.Context) (map[string]float64, error) {
	page, err := s.metrics.Get(ctx, "/metrics")
	values := map[string]float64{}
	for line := range strings.Lines(string(page.Body)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		values[name], _ = strconv.ParseFloat(value, 64)
	}
	return values, err
}

func (s *server) saveProfile(ctx context.Context, path string) error {
	page, err := s.metrics.Get(ctx, "/debug/pprof/profile?seconds=10")
	if err != nil {
		return err
	}
	return os.WriteFile(path, page.Body, 0o600)
}
