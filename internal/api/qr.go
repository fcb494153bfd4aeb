package api

import (
	"net/http"
	"strings"

	"molinete/internal/api/apierr"

	"github.com/skip2/go-qrcode"
)

const (
	maxQRPath = 300
	// qrScale asks the encoder for ten pixels to a module, whatever the size of the code.
	qrScale = -10
)

// qrCode draws the link to ?path as a PNG. It only ever links to this site.
func (s *Server) qrCode(w http.ResponseWriter, r *http.Request) error {
	path := r.URL.Query().Get("path")
	if !strings.HasPrefix(path, "/") || len(path) > maxQRPath {
		return apierr.New(apierr.BadRequest, "http.bad-qr-path", "limit", maxQRPath)
	}
	image, err := qrcode.Encode(s.link(r, path), qrcode.Medium, qrScale)
	if err != nil {
		return err
	}
	write(w, http.StatusOK, "image/png", image)
	return nil
}
