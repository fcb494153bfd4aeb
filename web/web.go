// Package web holds the files that the browser loads: modules, styles and artwork.
package web

import (
	"embed"
	"io/fs"
)

//go:embed static
var files embed.FS

// Static is the static directory, as it was when the server was built.
var Static, _ = fs.Sub(files, "static")

// HasBundle reports whether the editor and the fonts were built in. Pages work without them.
func HasBundle() bool {
	_, err := fs.Stat(Static, "bundle/codemirror.js")
	return err == nil
}
