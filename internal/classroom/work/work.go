// Package work keeps what students have typed and not submitted: a working copy of each program, and its history.
//
// Saving is optimistic concurrency control. A copy has a version, and a tab's save names the version that its text came
// from. If the copy has moved on since, the save is a conflict: its text goes into the history, and the student is asked
// to choose. So a save never overwrites a text that its tab has not seen.
//
// No text is evicted. A student who is over the quota is refused, and deletes some. web/static/js/work is the tab's side.
package work

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"
	"regexp"
	"slices"

	"molinete/internal/i18n"
	"molinete/internal/session/saved"
)

// The limits on one student's work. Runs in the history count against KeptRuns alone.
const (
	MaxBytes     = 32 << 20
	MaxPrograms  = 1000
	KeptRuns     = 100
	KeptRunSteps = 5000
)

// The reasons for which the server itself puts something in the history. A tab gives others.
const (
	reasonRun      = "run"
	reasonConflict = "conflict"
	reasonReplaced = "replaced"
)

// OwnPrefix begins the key of a program of the student's own. Any other key is the route of the program's page.
const OwnPrefix = "own/"

var (
	keyPattern  = regexp.MustCompile(`^(own|play|lessons|class|locks)(/[\w-]{1,60}){0,2}$`)
	wordPattern = regexp.MustCompile(`^[\w-]{0,60}$`)
)

// AssignmentKey is the key of the work on an assignment.
func AssignmentKey(id string) string { return "class/assignments/" + id }

// CheckKey refuses a key that is not well formed.
func CheckKey(key string) error {
	if !keyPattern.MatchString(key) {
		return i18n.M("work.bad-field", "field", "key")
	}
	return nil
}

// Save is one write from a tab. Sending it twice does no harm.
type Save struct {
	Key   string `json:"key"`
	Title string `json:"title"`
	// Writer names the tab, and Seq counts its saves. They let a tab that never heard an answer go on from its own text.
	Writer string `json:"writer"`
	Seq    int64  `json:"seq"`
	// Base is the version that the text came from, or 0.
	Base     int64          `json:"base"`
	Document saved.Document `json:"document"`
	// Original, if set, is what the text began as.
	Original *saved.Document `json:"original"`
	// Keep, if set, is a reason to put the document in the history. The working copy is then left as it is.
	Keep string `json:"keep"`
	// Resolves says that the student has chosen this text over its rival.
	Resolves bool `json:"resolves"`

	// Unversioned is for a client of release 1, which knows no versions and cannot ask its user to choose.
	Unversioned Policy `json:"-"`
}

// Policy is what an unversioned save does where there is a working copy already.
type Policy int

// The policies.
const (
	// Yield puts the new text in the history.
	Yield Policy = iota + 1
	// Overwrite puts the old text there.
	Overwrite
)

func (s Save) validate() error {
	switch {
	case !wordPattern.MatchString(s.Writer):
		return i18n.M("work.bad-field", "field", "writer")
	case !wordPattern.MatchString(s.Keep):
		return i18n.M("work.bad-field", "field", "keep")
	case s.Base < 0 || s.Base > 1<<50:
		return i18n.M("work.bad-field", "field", "base")
	case s.Original != nil:
		return cmp.Or(CheckKey(s.Key), s.Document.Validate(), s.Original.Validate())
	default:
		return cmp.Or(CheckKey(s.Key), s.Document.Validate())
	}
}

// Result answers a save that is on disk.
type Result struct {
	// Version is that of the working copy, if this is now its text.
	Version int64 `json:"version,omitempty"`
	// Conflict is the working copy, if that has been changed elsewhere. The text that was sent is in the history.
	Conflict *Copy `json:"conflict,omitempty"`
}

// Copy is a working copy as a tab is told of it.
type Copy struct {
	Version  int64           `json:"version"`
	At       int64           `json:"at"`
	Document json.RawMessage `json:"document"`
	Original json.RawMessage `json:"original,omitempty"`
	// Rival is a text that was written at the same time elsewhere, until the student has chosen between the two.
	Rival json.RawMessage `json:"rival,omitempty"`
}

// SameText reports whether two documents have the same files and input, whatever their machines and moves.
func SameText(a, b saved.Document) bool {
	return slices.Equal(a.Sources(), b.Sources()) && maps.Equal(a.Defines, b.Defines) && slices.Equal(a.Args, b.Args) && a.Input == b.Input
}

// removed counts the bytes of one document's text that lie between the first and the last of its differences from a later one.
func removed(before, after saved.Document) int {
	join := func(doc saved.Document) (text []byte) {
		for _, file := range doc.Sources() {
			text = append(text, file.Text...)
		}
		return append(text, doc.Input...)
	}
	a, b := join(before), join(after)
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a)
}

// Shortened gives a run with no more than its first [KeptRunSteps] steps.
func Shortened(doc saved.Document) saved.Document {
	if len(doc.Moves) > KeptRunSteps {
		doc.Moves, doc.Step, doc.LoopFrom = doc.Moves[:KeptRunSteps], nil, nil
	}
	return doc
}

// Digest is a short name for some bytes.
func Digest(encoded []byte) string {
	sum := sha256.Sum256(encoded)
	return hex.EncodeToString(sum[:12])
}
