package cli

// What a check gives to other tools: a fix as a patch, and findings as SARIF.

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/sarif"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

// printPatch prints one fix, that of the most serious finding which has one. Fixes are proved one at a time, so two
// together might not work.
func (c *console) printPatch(found []finding.Finding, t *target) {
	i := slices.IndexFunc(found, func(f finding.Finding) bool { return f.Fix != nil })
	serious := len(slices.DeleteFunc(slices.Clone(found), func(f finding.Finding) bool { return f.Severity == finding.Note }))
	switch {
	case i < 0 && serious == 0:
		fmt.Fprintln(c.stderr, c.lang.T("report.nothing-to-fix"))
		return
	case i < 0:
		fmt.Fprintln(c.stderr, c.lang.T("report.no-fix"))
		return
	}
	folder := patchFolder(t.Files)
	for _, file := range found[i].Fix.Edits {
		before, onDisk := c.saved[file.File]
		if !onDisk {
			before = []byte(textOf(t.Files, file.File))
		}
		name := filepath.ToSlash(relativeTo(folder, file.File))
		if strings.Contains(name, " ") {
			name += "\t" // which tells patch where the name ends
		}
		patch := diff.Diff("a/"+name, before, "b/"+name, source.EditSaved(before, file.Edits))
		_, patch, _ = bytes.Cut(patch, []byte("\n")) // The first line is the command that would have made it.
		fmt.Fprintf(c.stdout, "%s", patch)
	}
	if folder != "." {
		fmt.Fprintln(c.stderr, c.lang.T("report.apply-in", "folder", folder))
	}
	if serious > 1 {
		fmt.Fprintln(c.stderr, c.lang.T("report.one-fix-of-many", "title", found[i].Title))
	}
}

func textOf(files []isa.File, name string) string {
	if i := slices.IndexFunc(files, func(f isa.File) bool { return f.Name == name }); i >= 0 {
		return files[i].Text
	}
	return ""
}

// patchFolder is the present folder if it holds all the files, and otherwise the nearest to them that does. Neither patch
// nor git follows a path out of the folder that it is run in.
func patchFolder(files []isa.File) string {
	holdsAll := func(folder string) bool {
		return !slices.ContainsFunc(files, func(f isa.File) bool { return !filepath.IsLocal(relativeTo(folder, f.Name)) })
	}
	if holdsAll(".") {
		return "."
	}
	folder := filepath.Dir(absolute(files[0].Name))
	for !holdsAll(folder) && folder != filepath.Dir(folder) {
		folder = filepath.Dir(folder)
	}
	return folder
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// relativeTo gives a file's path from a folder that holds it, and otherwise from the root.
func relativeTo(folder, file string) string {
	if path, err := filepath.Rel(absolute(folder), absolute(file)); err == nil && filepath.IsLocal(path) {
		return path
	}
	return absolute(file)
}

// refuseToOverwrite catches "-sarif main.c other.c", where the flag has swallowed a source.
func refuseToOverwrite(path string, files []isa.File) error {
	existing, _ := os.Stat(path) // If there is none, nothing is the same file.
	isRead := slices.ContainsFunc(files, func(f isa.File) bool {
		info, _ := os.Stat(f.Name)
		return os.SameFile(existing, info)
	})
	if isRead || slices.Contains([]string{".c", ".h", ".litmus"}, strings.ToLower(filepath.Ext(path))) {
		return i18n.M("report.sarif-is-source", "path", path)
	}
	return nil
}

// writeSARIF takes no findings for a program that does not compile.
func (c *console) writeSARIF(path string, t *target, found *findings) error {
	in := sarif.Input{Lang: c.lang, Diagnostics: c.diagnostics, MainFile: t.Files[0].Name, Path: func(file string) string { return relativeTo(".", file) }}
	if found != nil {
		if in.Findings = found.diagnosis.In(c.lang).Findings; !found.report.Complete {
			in.Shortfall = c.lang.Text(found.report.Reason)
		}
	}
	var log bytes.Buffer
	err := errors.Join(writeJSON(&log, in.Log()), os.WriteFile(path, log.Bytes(), 0o666))
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return i18n.M("report.sarif-unwritable", "path", path, "cause", cause.Err.Error())
	}
	return err
}
