//go:build unix

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"time"
)

type bench struct {
	molinete, models, scratch string
	repeats                   int
}

type measure struct {
	seconds float64
	states  int
	peak    int64 // bytes
	output  []byte
}

// time runs a command several times, and gives its least wall time.
func (b *bench) time(name string, args ...string) (measure, error) {
	best := measure{seconds: math.Inf(1)}
	for range b.repeats {
		command := exec.CommandContext(context.Background(), name, args...)
		command.Dir = b.scratch
		began := time.Now()
		output, err := command.Output()
		if err != nil {
			return best, fmt.Errorf("%s: %w\n%s", command, err, output)
		}
		best.seconds, best.output = min(best.seconds, time.Since(began).Seconds()), output
		if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
			if best.peak = usage.Maxrss; runtime.GOOS != "darwin" {
				best.peak <<= 10
			}
		}
	}
	return best, nil
}

func (m model) defines() []string {
	var flags []string
	for name, value := range m.Defines {
		flags = append(flags, fmt.Sprintf("-D%s=%d", name, value))
	}
	return flags
}

func (b *bench) check(m model) (measure, error) {
	got, err := b.time(b.molinete, slices.Concat([]string{"check", "-json", filepath.Join(b.models, m.Name+".c")}, m.Molinete, m.defines())...)
	if err != nil {
		return got, err
	}
	var report struct {
		Complete bool
		States   int
	}
	if err = json.Unmarshal(got.output, &report); err == nil && !report.Complete {
		err = errors.New("the search was not complete")
	}
	got.states = report.States
	return got, err
}

// spin times, for a large model, the search alone; for a lesson's, the quickest way from the model to the verdict.
func (b *bench) spin(m model) (measure, error) {
	generating, err := b.time("spin", append(m.defines(), "-a", filepath.Join(b.models, m.Name+".pml"))...)
	if err != nil {
		return generating, err
	}
	best := measure{seconds: math.Inf(1)}
	for _, level := range map[string][]string{"class": {"-O0", "-O2"}, "large": {"-O2"}}[m.Size] {
		compiling, err := b.time("gcc", slices.Concat(m.CC, []string{level, "-w", "-o", "pan", "pan.c"})...)
		if err != nil {
			return compiling, err
		}
		searching, err := b.search(m)
		if err != nil {
			return searching, err
		}
		if m.Size == "class" {
			searching.seconds += generating.seconds + compiling.seconds
		}
		if searching.seconds < best.seconds {
			best = searching
		}
	}
	return best, nil
}

var (
	panStates     = regexp.MustCompile(`errors: 0\s+([0-9.e+]+) states, stored`)
	panIncomplete = regexp.MustCompile(`depth too small|not completed|out of memory`)
)

func (b *bench) search(m model) (measure, error) {
	got, err := b.time("./pan", m.Pan...)
	if err != nil {
		return got, err
	}
	match := panStates.FindSubmatch(got.output)
	if match == nil || panIncomplete.Match(got.output) {
		return got, fmt.Errorf("the search was not complete and clean:\n%s", got.output)
	}
	states, err := strconv.ParseFloat(string(match[1]), 64)
	got.states = int(states)
	return got, err
}
