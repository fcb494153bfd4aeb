package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

// maxFileSize is well past what the compiler accepts, even in UTF-16, so that it is the one to name the limit.
const maxFileSize = 8 << 20

// maxFiles bounds the headers that one program may pull in.
const maxFiles = 256

// isSource reports whether a path is a file that should win over the scenario of that name. A program that was
// built from garden.c and is called garden should not.
func isSource(path string) bool {
	data, err := readLimited(path)
	return err == nil && !bytes.Contains(data, []byte{0, 0, 0, 0})
}

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, maxFileSize))
}

// readText reads a file, or standard input for "-", however it is encoded.
func (c *console) readText(ctx context.Context, path string) (string, error) {
	data, err := c.readBytes(ctx, path)
	return source.Decode(data), err
}

// addSource reads a file of the program, and keeps it as it was saved too.
func (c *console) addSource(ctx context.Context, t *target, path, name string) error {
	data, err := c.readBytes(ctx, path)
	if err == nil {
		t.Files, c.saved[name] = append(t.Files, isa.File{Name: name, Text: source.Decode(data)}), data
	}
	return err
}

func (c *console) readBytes(ctx context.Context, path string) ([]byte, error) {
	var data []byte
	var err error
	if path == "-" {
		data, err = io.ReadAll(io.LimitReader(patientReader{ctx, c.stdin}, maxFileSize))
	} else {
		data, err = readLimited(path)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.Join(i18n.M("cli.no-such-file", "path", path), fs.ErrNotExist)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, i18n.M("cli.unreadable", "path", path, "cause", cause.Err.Error())
	}
	return data, err
}

// readSources reads the named files, and the headers that they include.
func (c *console) readSources(ctx context.Context, t *target, paths []string) error {
	for _, path := range paths {
		name := filepath.ToSlash(filepath.Clean(path))
		if path == "-" {
			name, t.usedStdin = "stdin.c", true
		}
		if err := c.addSource(ctx, t, path, name); err != nil {
			return err
		}
	}
	for i := 0; i < len(t.Files) && len(t.Files) < maxFiles; i++ {
		for name, local := range source.AllIncludes(t.Files[i].Text) {
			c.readHeader(ctx, t, source.Places(name, local, t.Files[i].Name, t.Folders))
		}
	}
	return nil
}

// readHeader adds the first of some paths that exists. If none does, the compiler says so, at the line of the #include.
func (c *console) readHeader(ctx context.Context, t *target, places []string) {
	for _, path := range places {
		if path == "-" || slices.ContainsFunc(t.Files, func(f isa.File) bool { return f.Name == path }) {
			return
		}
		if err := c.addSource(ctx, t, path, path); err == nil {
			return
		}
	}
}
