package c

import (
	"maps"
	"path"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
	"molinete/internal/lang/c/lower"
	"molinete/internal/lang/c/optimise"
	"molinete/internal/lang/c/rules"
	"molinete/internal/lang/c/sema"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/c/syntax"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

func (c *compilation) compile(files []isa.File) (program *isa.Program, diagnostics []diag.Diagnostic) {
	c.userFunctions = map[string]bool{}
	defer c.leaveLane()
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case libraryError:
			c.diagnostics = append(c.diagnostics, diag.Diagnostic(failure))
		default:
			c.diagnostics = append(c.diagnostics, diag.Diagnostic{File: c.firstName(), Line: 1, Column: 1, Message: i18n.M("c.failed")})
		}
		diagnostics = c.diagnostics
	}()
	return c.run(files), nil
}

type compilation struct {
	standardLibrary
	options       Options
	files         []*source.File
	rules         *rules.Written // nil if there are none
	mostRules     int            // if not 0, the rules after so many are left out
	unparsed      bool           // the error is one of syntax
	userFunctions map[string]bool
	diagnostics   []diag.Diagnostic
	lane          chan struct{}
}

// UserDefines implements [sema.Environment].
func (c *compilation) UserDefines(name string) bool { return c.userFunctions[name] }

// Traits implements [lower.Library].
func (c *compilation) Traits(builtin string) isa.Traits {
	if c.options.Traits == nil {
		return 0
	}
	return c.options.Traits(builtin)
}

// Yield implements [sema.Environment].
func (c *compilation) Yield() {
	if c.options.Yield != nil {
		c.options.Yield()
	}
}

func (c *compilation) firstName() string {
	if len(c.files) == 0 {
		return ""
	}
	return c.files[0].Name
}

// report notes diagnostics, each once though two units may include the file that it is in.
func (c *compilation) report(diagnostics ...diag.Diagnostic) {
	for _, d := range diagnostics {
		repeated := d.Warning && slices.ContainsFunc(c.diagnostics, func(earlier diag.Diagnostic) bool {
			return earlier.File == d.File && earlier.Line == d.Line && earlier.Column == d.Column && earlier.Message.ID == d.Message.ID
		})
		if !d.Warning || !repeated && len(c.diagnostics) < maxWarnings {
			c.diagnostics = append(c.diagnostics, d)
		}
	}
}

const maxWarnings = 50

func (c *compilation) run(files []isa.File) *isa.Program {
	if problem := c.read(files); problem != nil {
		c.report(*problem)
		return nil
	}
	c.enter(usualLane)
	c.readRules()
	stated := sema.NewRules(c.rules)
	units := c.check(c.parse(), stated)
	if units == nil {
		return nil
	}
	checkedRules, diagnostics := stated.Check()
	if c.report(diagnostics...); checkedRules == nil {
		return nil
	}
	c.Yield()
	program, problem := lower.Program(units, checkedRules, c)
	if problem != nil {
		c.report(*problem)
		return nil
	}
	for _, file := range c.files {
		program.Files = append(program.Files, isa.File{Name: file.Name, Text: file.Text})
	}
	analysis.Prepare(program)
	c.report(unjoinedThreads(program)...)
	c.report(variablesThatOutliveMain(program)...)
	if c.options.Optimise {
		optimise.Program(program)
	}
	return program
}

// read cleans the files, and holds them and the options to the limits.
func (c *compilation) read(files []isa.File) *diag.Diagnostic {
	if len(files) == 0 {
		return &diag.Diagnostic{Line: 1, Column: 1, Message: i18n.M("c.no-main")}
	}
	size := 0
	for i, f := range files {
		if size += len(f.Text); size > source.MaxSize || i >= source.MaxFiles {
			tooLarge := i18n.M("c.source-too-large", "size", source.MaxSize>>20, "files", source.MaxFiles)
			return &diag.Diagnostic{File: f.Name, Line: 1, Column: 1, Message: tooLarge}
		}
		file := source.NewFile(f.Name, c.options.Clean(f.Text))
		file.Index, c.files = i, append(c.files, file)
		if offset, problem := source.CheckNesting(file.Text); problem != nil {
			return file.Error(offset, *problem)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.options.Defines)) {
		if !source.IsDefinition(name, c.options.Defines[name]) {
			return c.files[0].Error(0, i18n.M("c.bad-define", "name", name))
		}
	}
	return nil
}

type parsed struct {
	text *source.Unit
	ast  *cc.AST
}

// roots are the files to compile. A .c file that another includes is a part of that one.
func (c *compilation) roots() []*source.File {
	included := map[string]bool{}
	for _, file := range c.files {
		if len(c.files) > 1 {
			for _, name := range source.Includes(file.Text) {
				included[path.Base(name)] = true
			}
		}
	}
	roots := slices.DeleteFunc(slices.Clone(c.files), func(f *source.File) bool {
		return !strings.EqualFold(path.Ext(f.Name), ".c") || included[path.Base(f.Name)]
	})
	if len(roots) == 0 {
		return c.files[:1]
	}
	return roots
}

func (c *compilation) parse() (units []parsed) {
	splicer := &source.Splicer{Files: c.files, Library: headers, Defines: c.options.Defines, Folders: c.options.Folders, Format1: c.options.Format1}
	size, spliced := 0, 0
	for _, file := range c.files {
		size += len(file.Text)
	}
	for i, root := range c.roots() {
		if c.rules != nil {
			splicer.Remarks, splicer.Trailer = c.rules.Remarks(), c.rules.Trailer(i == 0)
		}
		text, problem := splicer.Splice(root)
		if problem != nil {
			c.report(*problem)
			return nil
		}
		if spliced += len(text.Text); spliced > source.MaxUnitSize {
			c.report(*root.Error(0, i18n.M("c.includes-too-large")))
			return nil
		}
		if text.Grows = c.becomeLarge; size > usualSource || spliced > usualUnit {
			c.becomeLarge()
		}
		ast, diagnostics := syntax.Parse(text, c.Declared, c.Yield)
		if c.report(diagnostics...); ast == nil {
			c.unparsed = true
			return nil
		}
		sema.DefinedFunctions(text, ast, c.userFunctions)
		units = append(units, parsed{text, ast})
	}
	return units
}

func (c *compilation) check(parsed []parsed, stated *sema.Rules) (units []*tree.Unit) {
	for _, p := range parsed {
		unit, diagnostics := sema.Check(p.text, p.ast, c, stated)
		if unit == nil {
			last := &diagnostics[len(diagnostics)-1]
			*last = *syntax.RootCause(p.text, last)
		}
		if c.report(diagnostics...); unit == nil {
			return nil
		}
		units = append(units, unit)
	}
	return units
}
