package api

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
	"time"
	_ "time/tzdata" // for a teacher's time zone on a server that has no list of them

	"molinete/internal/classroom"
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

// exporting serves a download of a class. It builds the whole file first, so that a failure is never half a file.
func (s *Server) exporting(extension, contentType string, build func(io.Writer, *http.Request, *classroom.Ledger) error) handler {
	return s.teaching(func(w http.ResponseWriter, r *http.Request, in scope) error {
		ledger, err := s.school.Ledger(in.Class.ID)
		if err != nil {
			return err
		}
		var file bytes.Buffer
		if err := build(&file, r, ledger); err != nil {
			return err
		}
		w.Header().Set("Content-Disposition", `attachment; filename="`+export.FileName(in.Class.Name)+extension+`"`)
		write(w, http.StatusOK, contentType, file.Bytes())
		return nil
	})
}

func exportWorkbook(to io.Writer, r *http.Request, ledger *classroom.Ledger) error {
	return export.Workbook(to, ledger, exportStyle(r))
}

// exportCSV takes ?separator for a spreadsheet that is set up unlike its language.
func exportCSV(to io.Writer, r *http.Request, ledger *classroom.Ledger) error {
	separator := cmp.Or(map[string]string{"comma": ",", "semicolon": ";"}[r.FormValue("separator")], export.SeparatorFor(langOf(r)))
	_, err := to.Write(export.CSV(ledger, exportStyle(r), separator))
	return err
}

func (s *Server) exportSources(to io.Writer, r *http.Request, ledger *classroom.Ledger) error {
	return export.Sources(r.Context(), to, s.school, ledger)
}
