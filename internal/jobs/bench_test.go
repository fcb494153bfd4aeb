package jobs

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"sync"
	"testing"

	"molinete/internal/hw"
	"molinete/internal/isa"
	"molinete/internal/program"
)

// lessons gives the benchmark's programs at their lesson sizes.
func lessons(b *testing.B) (all []Job) {
	var models []struct {
		Name, Size string
		Defines    map[string]json.Number
		Molinete   []string
	}
	listing, err := os.ReadFile("../../bench/models.json")
	if err != nil || json.Unmarshal(listing, &models) != nil {
		b.Fatal("cannot read the models: ", err)
	}
	for _, model := range models {
		source, err := os.ReadFile("../../bench/" + model.Name + ".c")
		if err != nil {
			b.Fatal(err)
		}
		job := Job{Spec: program.Spec{Files: []isa.File{{Name: model.Name + ".c", Text: string(source)}}, Defines: map[string]string{}}}
		for name, value := range model.Defines {
			job.Defines[name] = value.String()
		}
		if slices.Contains(model.Molinete, "tso") {
			job.Machine.Model = hw.TSO
		}
		if model.Size == "class" {
			all = append(all, job)
		}
	}
	return all
}

// BenchmarkLab times 100 students who press Check at once on different programs, until each has the final answer
// for the chosen model.
func BenchmarkLab(b *testing.B) {
	programs := lessons(b)
	for b.Loop() {
		pool := New(Options{})
		ctx, cancel := context.WithCancel(b.Context())
		var answered, ended sync.WaitGroup
		for student := range 100 {
			job := programs[student%len(programs)]
			job.Input = fmt.Sprint(student)
			answered.Add(1)
			answer := sync.OnceFunc(answered.Done)
			ended.Go(func() {
				defer answer()
				_ = pool.Table(ctx, Request{Job: job, Owner: job.Input}, nil, func(column Column) {
					if column.Final && column.Model == job.Machine.WithDefaults().Model {
						answer()
					}
				})
			})
		}
		answered.Wait()
		cancel()
		ended.Wait()
	}
}
