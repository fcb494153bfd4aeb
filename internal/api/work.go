package api

// A student's working copies and their history. Saves come over HTTP and not the WebSocket, so that no step waits for
// the disk, and so that a tab can send its last words as it closes.

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"strings"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom/work"
	"molinete/internal/course/catalog"
	"molinete/internal/store"
	"molinete/web/templates"
)

// workOn tells a page which working copy it shows, and gives a student's as it stands.
func (s *Server) workOn(r *http.Request, key string) (about templates.Work, err error) {
	about = templates.Work{Key: key, Student: visit.Of(r).Student.ID}
	if about.Student != "" && key != "" {
		about.Copy, err = s.school.Work.Find(r.Context(), about.Student, key)
	}
	return about, err
}

// workKey is the key of the working copy that a workbench shows. In the playground that is the program asked for, or
// else the student's latest. With no key, the page makes any edits a new program of the viewer's own.
func (s *Server) workKey(r *http.Request, opening templates.Opening) (string, error) {
	switch id := r.URL.Query().Get("program"); {
	case opening.TabOnly && opening.Origin == templates.FromLink:
		// One address shows many runs of a student, with and without their name. The tab must not take one for another.
		encoded, err := json.Marshal(opening.Document)
		return work.Digest(encoded), err
	case opening.Embedded || opening.Origin == templates.FromLink || opening.Origin == templates.FromServer:
		return "", nil
	case opening.Origin == templates.FromScenario:
		return strings.TrimPrefix(r.URL.Path, s.prefix+"/"), nil
	case id != "":
		return work.OwnPrefix + id, apierr.Refused(work.CheckKey(work.OwnPrefix + id))
	}
	latest, err := s.store.LatestWorkingCopy(r.Context(), visit.Of(r).Student.ID, work.OwnPrefix)
	if errors.Is(err, store.ErrNotFound) {
		return "", nil
	}
	return latest.Key, err
}

func (s *Server) workPage(w http.ResponseWriter, r *http.Request) error {
	return render(w, r, templates.MyWork(s.page(r), templates.Work{Student: visit.Of(r).Student.ID}))
}

// saveWork also serves the tabs of a student who has just been merged into another.
func (s *Server) saveWork(r *http.Request) (any, error) {
	student := visit.Of(r).Student.ID
	if cookie, err := r.Cookie(visit.StudentCookie); student == "" && err == nil {
		merger, err := s.store.MergerByToken(r.Context(), cookie.Value)
		if err != nil && !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
		student = merger.From
	}
	if student == "" {
		return nil, apierr.New(apierr.Unauthorized, "classroom.join-first")
	}
	var body struct {
		work.Save
		// Student is whose tab it is. Someone else may have signed in at this computer since it was opened.
		Student string `json:"student"`
	}
	if err := readJSON(r, &body); err != nil {
		return nil, err
	}
	if cmp.Or(body.Student, student) != student {
		return nil, apierr.New(apierr.Unauthorized, "work.someone-else")
	}
	result, err := s.school.Work.Save(r.Context(), student, body.Save)
	if r.Context().Err() != nil {
		return nil, apierr.ErrClientLeft
	}
	if errors.Is(err, work.ErrOverQuota) {
		return nil, &apierr.Error{Code: apierr.TooMany, Message: work.OverQuota}
	}
	return result, s.orStopping(err)
}

func (s *Server) listWork(w http.ResponseWriter, r *http.Request, in scope) error {
	programs, err := s.store.Programs(r.Context(), in.Student.ID)
	if err != nil {
		return err
	}
	for i, program := range programs {
		if scenario, known := catalog.Find(strings.TrimPrefix(program.Key, "play/")); known {
			programs[i].Title = scenario.Title(langOf(r))
		}
	}
	return writeJSON(w, http.StatusOK, map[string]any{"programs": append([]store.Program{}, programs...)})
}

// aboutWork serves a student's request about the program that ?key names, and the entry of its history that ?id does.
func (s *Server) aboutWork(answer func(r *http.Request, student, key, id string) (any, error)) handler {
	return s.studying(func(w http.ResponseWriter, r *http.Request, in scope) error {
		query := r.URL.Query()
		if err := work.CheckKey(query.Get("key")); err != nil {
			return err
		}
		value, err := answer(r, in.Student.ID, query.Get("key"), query.Get("id"))
		if err != nil {
			return err
		}
		return writeJSON(w, http.StatusOK, value)
	})
}

func (s *Server) workingCopy(r *http.Request, student, key, _ string) (any, error) {
	found, err := s.school.Work.Find(r.Context(), student, key)
	return map[string]any{"copy": found}, err
}

func (s *Server) workHistory(r *http.Request, student, key, id string) (any, error) {
	if id != "" {
		entry, err := s.store.HistoryEntry(r.Context(), student, key, id)
		return map[string]json.RawMessage{"document": entry.Document}, err
	}
	entries, err := s.store.History(r.Context(), student, key)
	return map[string]any{"history": append([]store.HistoryEntry{}, entries...)}, err
}

func (s *Server) deleteWork(r *http.Request, student, key, id string) (any, error) {
	return struct{}{}, s.store.DeleteWork(r.Context(), student, key, id)
}
