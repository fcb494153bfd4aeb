//go:build unix

// Command compare times molinete check and SPIN side by side on the models in bench/, and prints the ratios as
// Markdown. docs/performance.md gives the method.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// model is an entry of models.json.
type model struct {
	Name, Size        string
	Defines           map[string]int
	Molinete, CC, Pan []string
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.StringVar(&b.molinete, "molinete", "bin/molinete", "the command to time")
	flag.StringVar(&b.models, "models", "bench", "the folder with models.json and the programs")
	flag.IntVar(&b.repeats, "repeats", 3, "the runs of each command, of which the quickest counts")
	only := flag.String("only", "", "only the models that have this in their NAME/SIZE")
	flag.Parse()
	if err := b.run(*only); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(only string) (err error) {
	if b.models, err = filepath.Abs(b.models); err != nil {
		return err
	}
	if b.molinete, err = filepath.Abs(b.molinete); err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join(b.models, "models.json"))
	if err != nil {
		return err
	}
	var models []model
	if err = json.Unmarshal(text, &models); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "molinete-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	for _, size := range []string{"class", "large"} {
		chosen := slices.DeleteFunc(slices.Clone(models), func(m model) bool { return m.Size != size || !strings.Contains(m.Name+"/"+m.Size, only) })
		if err = b.table(size, chosen); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) table(size string, models []model) error {
	if len(models) == 0 {
		return nil
	}
	fmt.Printf("\n| %s | SPIN, s | Molinete, s | ratio | SPIN states | Molinete states | peak MiB |\n", size)
	fmt.Println("| --- | --: | --: | --: | --: | --: | --: |")
	logSum, worst := 0.0, math.Inf(1)
	for _, m := range models {
		spin, err := b.spin(m)
		if err != nil {
			return fmt.Errorf("SPIN on %s: %w", m.Name, err)
		}
		ours, err := b.check(m)
		if err != nil {
			return fmt.Errorf("molinete on %s: %w", m.Name, err)
		}
		ratio := spin.seconds / ours.seconds
		logSum, worst = logSum+math.Log(ratio), min(worst, ratio)
		fmt.Printf("| %s | %.3f | %.3f | %.1f | %d | %d | %d |\n", m.Name, spin.seconds, ours.seconds, ratio, spin.states, ours.states, ours.peak>>20)
	}
	fmt.Printf("\nGeometric mean %.1fx, worst %.1fx.\n", math.Exp(logSum/float64(len(models))), worst)
	return nil
}
