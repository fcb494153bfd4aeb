package api

import (
	"errors"
	"net/http"

	"molinete/internal/api/apierr"
	"molinete/internal/version"
)

func (s *Server) health(w http.ResponseWriter, r *http.Request) error {
	if err := errors.Join(s.closing.Err(), s.store.Ping(r.Context())); err != nil {
		return errors.Join(&apierr.Error{Code: apierr.Unavailable, Message: apierr.Explain(err).Message}, err)
	}
	return writeJSON(w, http.StatusOK, map[string]string{"status": "ok", "version": version.String()})
}
