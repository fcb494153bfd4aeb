package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"time"

	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

// target is the program that a command works on, with its machine.
type target struct {
	program.Spec
	usedStdin bool // the source came from standard input, so the program has none
}

// parseTarget adds the flags of a program and its machine to the command's own, and reads the command line.
// Patience, if not nil, is a flag that bounds the wait for a source on standard input.
func (c *console) parseTarget(ctx context.Context, flags *flag.FlagSet, args []string, patience *time.Duration) (*target, error) {
	t := &target{Spec: program.Spec{Defines: defines{}}}
	t.Machine.AddFlags(flags)
	flags.Var(defines(t.Defines), "D", "cli.flag-define")
	flags.Func("I", "cli.flag-include", t.addFolder)
	flags.Func("rule", "cli.flag-rule", func(text string) error {
		t.Rules = append(t.Rules, text)
		return nil
	})
	flags.BoolVar(&t.Optimise, "O", false, "cli.flag-optimise")
	w, err := c.parse(flags, args)
	if err != nil {
		return nil, err
	}
	if len(w.files) == 0 {
		return nil, i18n.M("cli.no-file", "command", flags.Name())
	}
	if t.Args = w.rest; patience != nil {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, *patience)
		defer stop()
	}
	if scenario, ok := catalog.Find(w.files[0]); ok && len(w.files) == 1 && !isSource(w.files[0]) {
		t.Files = []isa.File{{Name: scenario.Name + ".c", Text: scenario.Source}}
		if _, err = c.parse(flags, scenario.Machine); err == nil {
			t.Rules = nil
			_, err = c.parse(flags, args) // again, so that the user's flags override the scenario's
		}
	} else {
		err = c.readSources(ctx, t, w.files)
	}
	return t, errors.Join(err, validate(flags, t.Machine))
}

// addFolder passes over the system's own headers, as gcc does. The library stands for those.
func (t *target) addFolder(name string) error {
	if name = filepath.ToSlash(filepath.Clean(name)); name != "/usr/include" {
		t.Folders = append(t.Folders, name)
	}
	return nil
}

// validate also refuses a zero that was typed, which a Config would take for its default.
func validate(flags *flag.FlagSet, config engine.Config) error {
	err := config.Validate()
	limits := map[string]int{"cores": engine.MaxCores, "buffer": engine.MaxBuffer, "quantum": engine.MaxQuantum}
	flags.Visit(func(f *flag.Flag) {
		if most, ok := limits[f.Name]; ok && f.Value.String() == "0" {
			err = i18n.M("engine.bad-number", "setting", f.Name, "value", 0, "most", most)
		}
	})
	return err
}

// boot compiles the program and starts its machine. Warnings and errors go to standard error.
func (c *console) boot(t *target) (*engine.Machine, error) {
	code, diagnostics := t.Compile()
	c.printDiagnostics(diagnostics)
	c.diagnostics = diagnostics
	if code == nil {
		return nil, errReported
	}
	m, err := t.Start(code, diagnostics)
	if mistake, unlinked := errors.AsType[*program.SourceError](err); unlinked {
		fmt.Fprintln(c.stderr, mistake.Text(c.lang))
		c.diagnostics = append(c.diagnostics, mistake.Diagnostic)
		return nil, errReported
	}
	return m, err
}

func (c *console) printDiagnostics(diagnostics []diag.Diagnostic) {
	for _, d := range diagnostics {
		fmt.Fprintln(c.stderr, d.Text(c.lang))
	}
}
