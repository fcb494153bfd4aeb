package api

import (
	"net/http"

	"molinete/web/templates"
)

func (s *Server) home(w http.ResponseWriter, r *http.Request) error {
	progress, err := s.progressOf(r)
	if err != nil {
		return err
	}
	return render(w, r, templates.Home(s.page(r), progress))
}
