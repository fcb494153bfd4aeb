package api

import (
	"bytes"
	"cmp"
	"net/http"
	"time"
	_ "time/tzdata" // for a teacher's time zone on a server that has no list of them

	"molinete/internal/classroom/export"
)

// exportStyle takes the browser's ?zone.
func exportStyle(r *http.Request) export.Style {
	zone, err := time.LoadLocation(r.FormValue("zone"))
	if err != nil {
		zone = time.UTC
	}
	return export.Style{Lang: langOf(r), Zone: zone}
}

func (s *Server) exportWorkbook(w http.ResponseWriter, r *http.Request, in scope) error {
	ledger, err := s.school.Ledger(in.Class.ID)
	if err != nil {
		return err
	}
	var workbook bytes.Buffer
	if err := export.Workbook(&workbook, ledger, exportStyle(r)); err != nil {
		return err
	}
	download(w, export.FileName(in.Class.Name)+".xlsx", export.WorkbookType, workbook.Bytes())
	return nil
}

// exportCSV takes ?separator for a spreadsheet that is set up unlike its language.
func (s *Server) exportCSV(w http.ResponseWriter, r *http.Request, in scope) error {
	ledger, err := s.school.Ledger(in.Class.ID)
	if err != nil {
		return err
	}
	separator := cmp.Or(map[string]string{"comma": ",", "semicolon": ";"}[r.FormValue("separator")], export.SeparatorFor(langOf(r)))
	download(w, export.FileName(in.Class.Name)+".csv", "text/csv; charset=utf-8", export.CSV(ledger, exportStyle(r), separator))
	return nil
}

// exportSources builds the whole zip first, so that a failure is an error and never half a file.
func (s *Server) exportSources(w http.ResponseWriter, r *http.Request, in scope) error {
	ledger, err := s.school.Ledger(in.Class.ID)
	if err != nil {
		return err
	}
	var archive bytes.Buffer
	if err := export.Sources(r.Context(), &archive, s.school, ledger); err != nil {
		return err
	}
	download(w, export.FileName(in.Class.Name)+".zip", "application/zip", archive.Bytes())
	return nil
}

func download(w http.ResponseWriter, safeName, contentType string, body []byte) {
	w.Header().Set("Content-Disposition", `attachment; filename="`+safeName+`"`)
	write(w, http.StatusOK, contentType, body)
}
