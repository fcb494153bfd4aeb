//go:build unix

package drive_test

import (
	"strconv"
	"syscall"
	"testing"

	"molinete/internal/engine/drive"
)

func processorTime(b *testing.B) (nanoseconds int64) {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return usage.Utime.Nano() + usage.Stime.Nano()
}

func BenchmarkCrowd(b *testing.B) {
	for name, round := range crowds {
		for machine, config := range crowdedMachines {
			for _, threads := range []int{100, 1000} {
				b.Run(name+"/"+machine+"/"+strconv.Itoa(threads), func(b *testing.B) {
					start := bootCrowd(b, config, threads, round)
					before := processorTime(b)
					for b.Loop() {
						drive.Run(b.Context(), start.Clone(), drive.Options{Seed: 1})
					}
					b.ReportMetric(float64(processorTime(b)-before)/1e6/float64(b.N), "cpu-ms/op")
				})
			}
		}
	}
}
