package apierr

import (
	"bytes"
	"encoding/json"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// DecodeJSON is [json.Unmarshal] for what a client sent. It refuses the text that json would turn into U+FFFD in
// silence: bytes that are not UTF-8, and half of a surrogate pair. Even then it fills in the value, for a command's id.
func DecodeJSON(data []byte, value any) error {
	err := json.Unmarshal(data, value)
	if at := min(firstBadByte(data), firstLoneSurrogate(data)); at < len(data) {
		const quoted = 30
		return New(BadRequest, "http.not-utf8", "before", strings.ToValidUTF8(string(data[max(0, at-quoted):at]), ""))
	}
	if err != nil {
		return New(BadRequest, "http.bad-json", "cause", err.Error())
	}
	return nil
}

// firstBadByte gives the length of the data if all of it is UTF-8.
func firstBadByte(data []byte) (at int) {
	if utf8.Valid(data) {
		return len(data)
	}
	for {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size <= 1 {
			return at
		}
		at += size
	}
}

const escapeBytes = len(`\uD83D`)

// firstLoneSurrogate gives the length of the data if there is none.
func firstLoneSurrogate(data []byte) (at int) {
	for at < len(data) {
		next := bytes.IndexByte(data[at:], '\\')
		if next < 0 {
			break
		}
		at += next
		switch first := escapedRune(data[at:]); {
		case !utf16.IsSurrogate(first):
			at += 2 // The second byte may be a backslash, which then starts nothing.
		case utf16.DecodeRune(first, escapedRune(data[at+escapeBytes:])) == unicode.ReplacementChar:
			return at
		default:
			at += 2 * escapeBytes
		}
	}
	return len(data)
}

// escapedRune reads the \uXXXX that a text starts with, or gives 0.
func escapedRune(text []byte) rune {
	if len(text) < escapeBytes || text[0] != '\\' || text[1] != 'u' {
		return 0
	}
	code, _ := strconv.ParseUint(string(text[2:escapeBytes]), 16, 16)
	return rune(code)
}
