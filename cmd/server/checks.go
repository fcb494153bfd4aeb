package main

import (
	"strconv"
	"strings"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/jobs"
)

// checkSettings are the check service's flags, as they were typed.
type checkSettings struct{ time, memory, workers string }

func (s checkSettings) options() (jobs.Options, error) {
	const leastMemory, mostMemory, mostWorkers = 32, 1 << 20, 256
	limit, err := time.ParseDuration(s.time)
	if err != nil || limit <= 0 {
		return jobs.Options{}, i18n.M("server.bad-check-time", "value", s.time)
	}
	memory, err := numberIn("check-memory", strings.TrimSuffix(s.memory, "MiB"), leastMemory, mostMemory)
	if err != nil {
		return jobs.Options{}, err
	}
	workers, err := numberIn("check-workers", s.workers, 1, mostWorkers)
	return jobs.Options{Workers: workers, Budget: jobs.Budget{Time: limit, Memory: memory << 20}}, err
}

func numberIn(flag, text string, least, most int) (int, error) {
	number, err := strconv.Atoi(text)
	if err != nil || number < least || number > most {
		return 0, i18n.M("server.bad-number", "flag", flag, "value", text, "least", least, "most", most)
	}
	return number, nil
}
