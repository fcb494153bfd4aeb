package api

import (
	"bytes"
	"net/http"
	"time"
	_ "time/tzdata" // for a teacher's time zone on a server that has no list of them

	"molinete/internal/classroom/export"
)

// exportResults takes the browser's ?zone, and ?separator for a spreadsheet that is set up unlike its language.
func (s *Server) exportResults(w http.ResponseWriter, r *http.Request, in scope) error {
	ledger, err := s.school.Ledger(in.class.ID)
	if err != nil {
		return err
	}
	style := export.Style{Lang: langOf(r), Separator: export.SeparatorFor(langOf(r))}
	if separator, chosen := map[string]string{"comma": ",", "semicolon": ";"}[r.FormValue("separator")]; chosen {
		style.Separator = separator
	}
	if style.Zone, err = time.LoadLocation(r.FormValue("zone")); err != nil {
		style.Zone = time.UTC
	}
	download(w, export.FileName(in.class.Name)+".csv", "text/csv; charset=utf-8", export.Results(ledger, style))
	return nil
}

// exportSources builds the whole zip first, so that a failure is an error and never half a file.
func (s *Server) exportSources(w http.ResponseWriter, r *http.Request, in scope) error {
	ledger, err := s.school.Ledger(in.class.ID)
	if err != nil {
		return err
	}
	var archive bytes.Buffer
	if err := export.Sources(r.Context(), &archive, s.school, ledger); err != nil {
		return err
	}
	download(w, export.FileName(in.class.Name)+".zip", "application/zip", archive.Bytes())
	return nil
}

func download(w http.ResponseWriter, safeName, contentType string, body []byte) {
	w.Header().Set("Content-Disposition", `attachment; filename="`+safeName+`"`)
	write(w, http.StatusOK, contentType, body)
}
