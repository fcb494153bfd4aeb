package work

// One try at a save: read the working copy, decide, and write only if the copy is still as it was read.

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"molinete/internal/i18n"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

const (
	// largeEdit is how many bytes an unversioned save may remove before the old text is put in the history. A tab that
	// knows versions does this for itself.
	largeEdit = 20
	// smallCopy is a size up to which a copy grows without the student's quota being added up.
	smallCopy     = 64 << 10
	maxTitleRunes = 120
)

// OverQuota tells a student why nothing more is saved, and what to do.
var OverQuota = i18n.M("work.over-quota", "size", MaxBytes>>20, "count", MaxPrograms)

// ErrOverQuota refuses a save until the student has deleted some work.
var ErrOverQuota = fmt.Errorf("%w", OverQuota)

// change is a save of one student's, with its document encoded.
type change struct {
	Save
	student string
	encoded []byte
}

func newChange(student string, s Save) (c change, err error) {
	if err := s.validate(); err != nil {
		return c, err
	}
	if s.Keep == reasonRun && len(s.Document.Moves) == 0 {
		s.Keep = reasonReplaced // Otherwise it could take the place of an equal text, and then be evicted.
	}
	if s.Keep == reasonRun {
		s.Document = Shortened(s.Document)
	} else {
		s.Document = s.Document.WithTrace(nil, -1)
	}
	title := []rune(s.Title)
	s.Title = string(title[:min(len(title), maxTitleRunes)])
	encoded, err := json.Marshal(s.Document)
	return change{s, student, encoded}, err
}

func (c change) entry(reason string, document []byte) store.HistoryEntry {
	return store.HistoryEntry{
		StudentID: c.student, Key: c.Key, Title: c.Title, ID: Digest(document), Reason: reason, MadeAt: time.Now().Unix(), Document: document,
	}
}

// apply fails with [store.ErrNotFound] if the copy changed under it, or the student is gone.
func (s *Service) apply(ctx context.Context, c change) (Result, error) {
	if c.Keep != "" {
		return Result{}, s.keep(ctx, c)
	}
	stored, err := s.store.WorkingCopy(ctx, c.student, c.Key)
	if errors.Is(err, store.ErrNotFound) {
		return s.write(ctx, c, store.WorkingCopy{StudentID: c.student, Key: c.Key}, true)
	} else if err != nil {
		return Result{}, err
	}
	var current saved.Document
	if err := json.Unmarshal(stored.Document, &current); err != nil {
		return Result{}, err
	}
	sameWriter := c.Writer != "" && c.Writer == stored.Writer
	switch lost := removed(current, c.Document); {
	case sameWriter && c.Seq < stored.Seq: // It was overtaken by a later save of the same tab.
		return Result{}, nil
	case SameText(current, c.Document):
		return s.write(ctx, c, stored, false)
	case c.Unversioned == Yield:
		c.Keep = reasonReplaced
		return Result{}, s.keep(ctx, c)
	case !sameWriter && c.Base != stored.Version && c.Unversioned != Overwrite:
		return s.conflict(ctx, c, stored)
	// Another writer's text is kept even when the versions agree, since they begin again if a backup is restored.
	case !sameWriter && (lost > 0 || c.Unversioned != 0), c.Unversioned != 0 && lost >= largeEdit:
		return s.write(ctx, c, stored, true, c.entry(reasonReplaced, stored.Document))
	default:
		return s.write(ctx, c, stored, true)
	}
}

func (s *Service) keep(ctx context.Context, c change) error {
	entry := c.entry(c.Keep, c.encoded)
	entry.Steps = len(c.Document.Moves)
	if c.Keep != reasonRun {
		if err := s.checkQuota(ctx, c, false); err != nil {
			return err
		}
	}
	return s.store.AddToHistory(ctx, entry, KeptRuns)
}

// write stores a change over a copy, with any entries for the history. Where only the settings have changed, the version
// and the writer stay, so that another tab's next save is no conflict.
func (s *Service) write(ctx context.Context, c change, stored store.WorkingCopy, newText bool, history ...store.HistoryEntry) (Result, error) {
	next, err := c.over(stored)
	if err != nil {
		return Result{}, err
	}
	if newText || c.Writer == stored.Writer {
		next.Writer, next.Seq = c.Writer, c.Seq
	}
	if newText {
		next.Version = max(stored.Version, c.Base) + 1
	}
	isNew, grows := stored.Version == 0, len(next.Document)+len(next.Original) > max(smallCopy, len(stored.Document)+len(stored.Original))
	if isNew || grows || len(history) > 0 {
		if err := s.checkQuota(ctx, c, isNew); err != nil {
			return Result{}, err
		}
	}
	return Result{Version: next.Version}, s.store.SaveWorkingCopy(ctx, next, stored.Version, history...)
}

func (s *Service) conflict(ctx context.Context, c change, stored store.WorkingCopy) (Result, error) {
	if err := s.checkQuota(ctx, c, false); err != nil {
		return Result{}, err
	}
	entry := c.entry(reasonConflict, c.encoded)
	stored.Rival = entry.ID
	theirs := &Copy{Version: stored.Version, At: stored.SavedAt, Document: stored.Document, Original: stored.Original}
	return Result{Conflict: theirs}, s.store.SaveWorkingCopy(ctx, stored, stored.Version, entry)
}

// over gives a copy with the change made to it, but for its version and its writer.
func (c change) over(stored store.WorkingCopy) (_ store.WorkingCopy, err error) {
	stored.Title, stored.SavedAt, stored.Document = cmp.Or(c.Title, stored.Title), time.Now().Unix(), c.encoded
	if c.Resolves {
		stored.Rival = ""
	}
	// A client of release 1 may be showing the assignment as it was before a correction.
	if c.Original != nil && (c.Unversioned == 0 || stored.Original == nil) {
		stored.Original, err = json.Marshal(c.Original.WithTrace(nil, -1))
	}
	return stored, err
}

func (s *Service) checkQuota(ctx context.Context, c change, addsProgram bool) error {
	programs, bytes, err := s.store.WorkSize(ctx, c.student)
	if err == nil && (bytes+int64(len(c.encoded)) > s.maxBytes || addsProgram && programs >= MaxPrograms) {
		return ErrOverQuota
	}
	return err
}
