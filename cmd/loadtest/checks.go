package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"molinete/internal/hw"
	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

type checker = func(context.Context) error

// model is an entry of the benchmark's models.json.
type model struct {
	Name, Size string
	Defines    map[string]json.Number
	Molinete   []string // flags
}

func (m model) flag(name string) string {
	if at := slices.Index(m.Molinete, name); at >= 0 {
		return m.Molinete[at+1]
	}
	return ""
}

type question struct {
	saved.Document
	Properties []string `json:"properties,omitempty"`
}

// prepareChecks deals out the lesson-sized models. Each student's source differs, so no two checks share any work.
func (t *trial) prepareChecks() error {
	if t.checkers == 0 {
		return nil
	}
	var models []model
	listed, err := os.ReadFile(filepath.Join(t.models, "models.json"))
	if err := cmp.Or(err, json.Unmarshal(listed, &models)); err != nil {
		return err
	}
	models = slices.DeleteFunc(models, func(m model) bool { return m.Size != "class" })
	for i, browser := range t.browsers[:t.checkers] {
		m := models[i%len(models)]
		source, err := os.ReadFile(filepath.Join(t.models, m.Name+".c"))
		if err != nil {
			return err
		}
		q := question{Document: saved.Document{Source: fmt.Sprintf("%s\nint student_%d;\n", source, i), Defines: map[string]string{}}}
		q.Machine.Model = hw.Model(cmp.Or(m.flag("-model"), "sc"))
		for name, value := range m.Defines {
			q.Defines[name] = value.String()
		}
		if !t.table {
			q.Properties = strings.Split(m.flag("-props"), ",")
		}
		t.checks = append(t.checks, func(ctx context.Context) error { return t.check(ctx, browser, q) })
	}
	return nil
}

var errEnough = errors.New("the student has all that is measured")

// check presses Check. A student is answered when the column of their own model is final.
func (t *trial) check(ctx context.Context, browser *lab.Browser, q question) error {
	began, placed, answered, columns := time.Now(), false, false, map[hw.Model]bool{}
	err := browser.Stream(ctx, "/api/v1/check/table", q, func(encoded []byte) error {
		var line struct {
			Status *struct{}
			Error  *lab.CommandError
			Column *struct {
				Model    hw.Model
				Final    bool
				CutShort bool `json:"cut_short"`
			}
		}
		switch err := json.Unmarshal(encoded, &line); {
		case err != nil:
			return err
		case line.Error != nil:
			return line.Error
		case line.Status != nil && !placed:
			placed = true
			t.placed.add(time.Since(began))
		case line.Column != nil:
			if line.Column.Model == q.Machine.Model && line.Column.Final && !answered {
				if answered = true; line.Column.CutShort {
					t.cutShort.Add(1)
				}
				t.answered.add(time.Since(began))
			}
			if !columns[line.Column.Model] && len(columns) == len(hw.Models)-1 {
				t.filled.add(time.Since(began))
			}
			columns[line.Column.Model] = true
		}
		if answered && len(columns) == len(hw.Models) {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return cmp.Or(err, errors.New("a check ended with no answer"))
}
