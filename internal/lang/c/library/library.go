// Package library serves the C library's headers and sources, and finds which of them has a name.
//
// A header in include/ declares functions. A C file in libc/ may define them; the rest are the engine's built-ins.
// Files are found by a scan that reads only lines that start in the first column, so that no file is parsed before
// a program needs it. A declaration or definition must therefore start there, with its name on that line.
package library

import (
	"io/fs"
	"path"
	"strings"
	"sync"

	"molinete/internal/lang/c/source"
)

const (
	headerFolder = "include/"
	sourceFolder = "libc/"
)

// Library is a C library. It is safe for concurrent use.
type Library struct {
	files       fs.FS
	loaded      sync.Map // path to *source.File
	headerNames func() []string
	declared    func() map[string]string
	defined     func() map[string]string
}

// New serves the folders include/ and libc/ of a file system.
func New(files fs.FS) *Library {
	l := &Library{files: files}
	l.headerNames = sync.OnceValue(func() []string { return l.list(headerFolder, ".h") })
	l.declared = sync.OnceValue(l.indexHeaders)
	l.defined = sync.OnceValue(l.indexSources)
	return l
}

func (l *Library) list(folder, extension string) []string {
	var names []string
	_ = fs.WalkDir(l.files, path.Clean(folder), func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == extension {
			names = append(names, strings.TrimPrefix(name, folder))
		}
		return err
	})
	return names
}

func (l *Library) file(name string) *source.File {
	if file, known := l.loaded.Load(name); known {
		return file.(*source.File)
	}
	text, err := fs.ReadFile(l.files, name)
	if err != nil {
		return nil
	}
	file, _ := l.loaded.LoadOrStore(name, source.NewFile(name, string(text)))
	return file.(*source.File)
}

// Header finds a header by the name that includes it, or gives nil.
func (l *Library) Header(name string) *source.File { return l.file(headerFolder + name) }

// HeaderNames lists the headers.
func (l *Library) HeaderNames() []string { return l.headerNames() }

// Sources lists the C files.
func (l *Library) Sources() []*source.File {
	var files []*source.File
	for _, name := range l.list(sourceFolder, ".c") {
		files = append(files, l.file(sourceFolder+name))
	}
	return files
}

// Declared maps each function, variable, type and macro of the library to the header to include for it.
func (l *Library) Declared() map[string]string { return l.declared() }

// SourceOf finds the C file that defines a function or a variable, or gives nil.
func (l *Library) SourceOf(name string) *source.File {
	if file, known := l.defined()[name]; known {
		return l.file(file)
	}
	return nil
}
