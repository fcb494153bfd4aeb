package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"

	"github.com/a-h/templ"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/i18n"
	"molinete/web/templates"
)

// page describes the request to the templates.
func (s *Server) page(r *http.Request) templates.Page {
	return templates.Page{Lang: langOf(r), Prefix: s.prefix, Query: r.URL.Query(), Nonce: visit.Of(r).Nonce, Viewer: visit.Of(r).Viewer()}
}

// link gives the full address of a route such as "/s/ID", under the host name by which the browser reached us.
func (s *Server) link(r *http.Request, route string) string {
	if visit.IsHTTPS(r) {
		return "https://" + r.Host + s.prefix + route
	}
	return "http://" + r.Host + s.prefix + route
}

// render answers with a page.
func render(w http.ResponseWriter, r *http.Request, page templ.Component) error {
	return writePage(w, r, http.StatusOK, page)
}

func writePage(w http.ResponseWriter, r *http.Request, status int, page templ.Component) error {
	var body bytes.Buffer
	if err := page.Render(r.Context(), &body); err != nil {
		return err
	}
	write(w, status, "text/html; charset=utf-8", body.Bytes())
	return nil
}

// answering makes a handler of a function that gives a value to send as JSON.
func answering(answer func(*http.Request) (any, error)) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		value, err := answer(r)
		if err != nil {
			return apierr.Refused(err)
		}
		return writeJSON(w, http.StatusOK, value)
	}
}

func writeJSON(w http.ResponseWriter, status int, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	write(w, status, "application/json", append(body, '\n'))
	return nil
}

func write(w http.ResponseWriter, status int, contentType string, body []byte) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Cache-Control", cmp.Or(w.Header().Get("Cache-Control"), "private, no-cache"))
	w.WriteHeader(status)
	_, _ = w.Write(body) // It fails only when the client has left.
}

// readJSON decodes the request's body into value.
func readJSON(r *http.Request, value any) error {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	return apierr.DecodeJSON(body, value)
}

func langOf(r *http.Request) i18n.Lang { return visit.Of(r).Lang }

// formOf gives a form's values as they were sent, with what was wrong with them. Any error of ours is shown in the
// form too, since an error page would lose what was typed.
func (s *Server) formOf(r *http.Request, err error) templates.Form {
	_ = r.ParseForm() // What cannot be read is shown empty.
	if err == nil {
		return templates.Form{Values: r.Form, Status: http.StatusOK}
	}
	failure := apierr.Explain(apierr.Refused(err))
	if failure.Code == apierr.Internal && !errors.Is(err, context.Canceled) {
		s.log.Error("request failed", "route", routeOf(r), "error", err)
	}
	return templates.Form{Values: r.Form, Status: failure.Status(), Problem: langOf(r).Text(failure.Message)}
}
