package api

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"

	"github.com/go-chi/chi/v5"

	"molinete/internal/api/apierr"
	"molinete/web"
)

// textTypes are the kinds of file worth compressing. Their types are fixed here because Windows may map them wrongly.
var textTypes = map[string]string{
	".css": "text/css; charset=utf-8",
	".js":  "text/javascript; charset=utf-8",
	".svg": "image/svg+xml",
	".txt": "text/plain; charset=utf-8",
}

type asset struct {
	plain, zipped []byte
	hash          string
}

// assets are hashed and compressed when first asked for.
var assets = sync.OnceValue(func() map[string]func() asset {
	loaders := map[string]func() asset{}
	_ = fs.WalkDir(web.Static, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			loaders[name] = sync.OnceValue(func() asset { return loadAsset(name) })
		}
		return err
	})
	return loaders
})

// loadAsset cannot fail: it reads an embedded file and writes to memory.
func loadAsset(name string) asset {
	plain, _ := fs.ReadFile(web.Static, name)
	loaded := asset{plain: plain, hash: fmt.Sprintf("%.12x", sha256.Sum256(plain))}
	if textTypes[path.Ext(name)] != "" {
		var zipped bytes.Buffer
		zipper := gzip.NewWriter(&zipped)
		_, _ = zipper.Write(plain)
		_ = zipper.Close()
		loaded.zipped = zipped.Bytes()
	}
	return loaded
}

// static has browsers check each file's ETag at every load, so that an upgrade never mixes old and new modules.
func (s *Server) static(w http.ResponseWriter, r *http.Request) error {
	name := chi.URLParam(r, "*")
	load, ok := assets()[name]
	if !ok {
		return apierr.ErrNotFound
	}
	file, header := load(), w.Header()
	body, tag := file.plain, file.hash
	if file.zipped != nil {
		header.Set("Content-Type", textTypes[path.Ext(name)])
		header.Set("Vary", "Accept-Encoding")
		if strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
			header.Set("Content-Encoding", "gzip")
			body, tag = file.zipped, tag+"-gzip"
		}
	}
	header.Set("ETag", `"`+tag+`"`)
	header.Set("Cache-Control", "no-cache")
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(body))
	return nil
}
