// Package browsertest drives the real server with a real Chromium. The tests that use it are in this directory.
//
//	server := browsertest.Start(t)
//	tab := server.Open("/play/garden")
//	tab.Click("#step")
//	tab.WaitText("#narration", "loads")
//
// Every helper waits for its condition, and fails the test if it does not come. So does any error in a tab's console.
package browsertest

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"sync"
	"syscall"
	"testing"
	"time"

	_ "molinete/internal/api" // so that go test does not reuse a result after the server has changed
)

// Server is a server process with a database of its own.
type Server struct {
	// URL is its address for Go's HTTP client. Tabs reach it under another name: see [Server.Open].
	URL string
	// Database is the path of its SQLite file.
	Database string

	t       *testing.T
	flags   []string
	port    string
	process *exec.Cmd
	printed *bufio.Scanner
	browser context.Context
	tabs    []*Tab
}

// root is the top of the repository.
func root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

var buildServer = sync.OnceValues(func() (string, error) {
	binary := filepath.Join(root(), "bin", "test", filepath.Base(os.Args[0]), "server")
	build := exec.Command("go", "build", "-o", binary, "./cmd/server")
	build.Dir = root()
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the server: %w\n%s", err, output)
	}
	return binary, nil
})

// Start runs a server, with any extra flags, on a free port until the test ends.
func Start(t *testing.T, flags ...string) *Server {
	t.Helper()
	s := &Server{t: t, flags: flags, port: "0", Database: filepath.Join(t.TempDir(), "molinete.db")}
	t.Cleanup(s.Kill)
	s.Resume()
	return s
}

var announcement = regexp.MustCompile(`(http://127\.0\.0\.1:(\d+)\S*)/`)

// Resume starts a stopped server again, on the same port and database.
func (s *Server) Resume() {
	s.t.Helper()
	binary, err := buildServer()
	must(s.t, err)
	process := exec.Command(binary, append([]string{"-addr", "127.0.0.1:" + s.port, "-db", s.Database}, s.flags...)...)
	process.Stderr = s.t.Output()
	stdout, err := process.StdoutPipe()
	must(s.t, err)
	must(s.t, process.Start())
	s.process = process
	for s.printed = bufio.NewScanner(stdout); s.printed.Scan(); {
		if match := announcement.FindStringSubmatch(s.printed.Text()); match != nil {
			s.URL, s.port = match[1], match[2]
			return
		}
	}
	s.t.Fatal("the server ended without printing its address")
}

// FirstTeacherRoute reads the link that a server with no teacher prints, and gives its route.
func (s *Server) FirstTeacherRoute() string {
	s.printed.Scan()
	return regexp.MustCompile(`/teacher/welcome/\w+`).FindString(s.printed.Text())
}

// Stop sends SIGTERM, and fails the test unless the server ends cleanly.
func (s *Server) Stop() {
	s.t.Helper()
	s.excuseLostConnections()
	must(s.t, s.process.Process.Signal(syscall.SIGTERM))
	must(s.t, s.process.Wait())
	s.process = nil
}

// Kill ends the server as a crash would.
func (s *Server) Kill() {
	if s.process != nil {
		s.excuseLostConnections()
		_ = s.process.Process.Kill()
		_ = s.process.Wait()
		s.process = nil
	}
}

// A browser logs every request that finds the server gone, whatever the page does about it.
func (s *Server) excuseLostConnections() {
	for _, tab := range s.tabs {
		tab.AllowErrors("net::ERR_CONNECTION_", "net::ERR_EMPTY_RESPONSE", "Connection closed before receiving a handshake",
			"handshake: Unexpected response code: 503")
	}
}

// Restart stops the server and resumes it.
func (s *Server) Restart() {
	s.t.Helper()
	s.Stop()
	s.Resume()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// PID is the id of the running server's process.
func (s *Server) PID() int { return s.process.Process.Pid }

// Command runs the server's program on the same database for a task such as -backup, and gives what it printed.
func (s *Server) Command(flags ...string) string {
	s.t.Helper()
	binary, err := buildServer()
	must(s.t, err)
	ctx, cancel := context.WithTimeout(s.t.Context(), time.Minute) // in case it serves where it should have refused
	defer cancel()
	command := exec.CommandContext(ctx, binary, append(flags, "-db", s.Database)...)
	command.Env = append(os.Environ(), "LC_ALL=en")
	output, _ := command.CombinedOutput() // A failure is explained there.
	return string(output)
}
