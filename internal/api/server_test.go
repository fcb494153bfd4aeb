package api

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/skip2/go-qrcode"

	"molinete/internal/api/apierr"
	"molinete/internal/api/meter"
	"molinete/internal/api/visit"
	"molinete/internal/store"
)

func serverAt(t *testing.T, prefix string) *Server {
	t.Helper()
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	s := New(Options{Store: db, Prefix: prefix, Log: slog.New(slog.DiscardHandler)})
	t.Cleanup(func() { s.Close(); _ = db.Close() })
	return s
}

// ask sends a request such as "GET /" with headers such as "Accept: text/html".
func ask(h http.Handler, line, body string, headers ...string) *httptest.ResponseRecorder {
	method, target, _ := strings.Cut(line, " ")
	r, w := httptest.NewRequest(method, target, strings.NewReader(body)), httptest.NewRecorder()
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		r.Header.Set(name, value)
	}
	h.ServeHTTP(w, r)
	return w
}

func expectFailure(t *testing.T, w *httptest.ResponseRecorder, status int, code apierr.Code, part string) {
	t.Helper()
	var body struct {
		Error struct{ Code, Message string }
	}
	err := json.Unmarshal(w.Body.Bytes(), &body)
	if err != nil || w.Code != status || body.Error.Code != string(code) || !strings.Contains(body.Error.Message, part) {
		t.Errorf("got %d %s, want %d %s mentioning %q", w.Code, w.Body, status, code, part)
	}
}

func TestLanguageComesFromQueryThenCookieThenBrowser(t *testing.T) {
	s := serverAt(t, "")
	for _, c := range []struct{ target, cookie, browser, want string }{
		{"/", "", "", "en"},
		{"/", "", "de, pt-BR;q=0.8", "pt"},
		{"/", "es", "pt", "es"},
		{"/?lang=en", "es", "pt", "en"},
		{"/?lang=xx", "yy", "pt", "pt"},
	} {
		w := ask(s, "GET "+c.target, "", "Cookie: molinete_lang="+c.cookie, "Accept-Language: "+c.browser)
		if !strings.Contains(w.Body.String(), `<html lang="`+c.want+`"`) {
			t.Errorf("%+v: got %.60s", c, w.Body)
		}
	}
}

func TestABrowserKeepsItsID(t *testing.T) {
	s := serverAt(t, "")
	cookie, _, _ := strings.Cut(ask(s, "GET /", "", "Cookie: molinete_browser=x").Header().Get("Set-Cookie"), ";")
	if !regexp.MustCompile(`^[a-z2-7]{26}$`).MatchString(strings.TrimPrefix(cookie, visit.BrowserCookie+"=")) {
		t.Fatalf("the first visit set %q", cookie)
	}
	if again := ask(s, "GET /", "", "Cookie: "+cookie).Header().Get("Set-Cookie"); again != "" {
		t.Errorf("the second visit set %q", again)
	}
}

func TestPagesAreUnderAStrictPolicy(t *testing.T) {
	w := ask(serverAt(t, ""), "GET /", "")
	policy := w.Header().Get("Content-Security-Policy")
	if !strings.Contains(policy, "default-src 'self'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %q", policy)
	}
}

func TestEveryLinkStaysUnderThePrefix(t *testing.T) {
	s := serverAt(t, "/os")
	links := regexp.MustCompile(`(?:href|src|action)="(/[^"#]*)`).FindAllStringSubmatch(ask(s, "GET /os/", "").Body.String(), -1)
	if len(links) == 0 {
		t.Fatal("the home page has no links")
	}
	for _, link := range links {
		if !strings.HasPrefix(link[1], "/os/") {
			t.Errorf("%s leaves the prefix", link[1])
		}
	}
	if to := ask(s, "GET /os", "").Header().Get("Location"); to != "/os/" {
		t.Errorf("the bare prefix leads to %q", to)
	}
}

func TestRefusals(t *testing.T) {
	s := serverAt(t, "")
	expectFailure(t, ask(s, "GET /api/v1/nothing?lang=es", "", "Accept: text/html"), 404, apierr.NotFound, "No hay nada")
	expectFailure(t, ask(s, "GET /static/css", ""), 404, apierr.NotFound, "address")
	expectFailure(t, ask(s, "DELETE /healthz", ""), 405, apierr.WrongMethod, "DELETE")
	expectFailure(t, ask(s, "POST /healthz", "", "Origin: http://other.test"), 403, apierr.Forbidden, "another site")
	expectFailure(t, ask(s, "GET /api/v1/qr?path=http://other.test/", ""), 400, apierr.BadRequest, "path")
	if w := ask(s, "GET /nothing", "", "Accept: text/html"); w.Code != 404 || !strings.Contains(w.Body.String(), "<h1>") {
		t.Errorf("a browser got %d %.80s", w.Code, w.Body)
	}
}

func TestFailuresAreExplainedWithoutTheirInsides(t *testing.T) {
	s := serverAt(t, "")
	failing := func(handle handler, body string) *httptest.ResponseRecorder {
		w := ask(s.identify(s.limitBody(s.serve(handle))), "POST /", body)
		if strings.Contains(w.Body.String(), "secret") {
			t.Errorf("the answer leaks: %s", w.Body)
		}
		return w
	}
	with := func(err error) handler {
		return func(http.ResponseWriter, *http.Request) error { return fmt.Errorf("secret: %w", err) }
	}
	decode := func(_ http.ResponseWriter, r *http.Request) error { return readJSON(r, new(any)) }
	expectFailure(t, failing(with(store.ErrDiskFull), ""), 503, apierr.Unavailable, "disk is full")
	expectFailure(t, failing(with(store.ErrLocked), ""), 503, apierr.Unavailable, "busy")
	expectFailure(t, failing(with(store.ErrNotFound), ""), 404, apierr.NotFound, "link")
	expectFailure(t, failing(with(errors.ErrUnsupported), ""), 500, apierr.Internal, "fault")
	expectFailure(t, failing(func(http.ResponseWriter, *http.Request) error { panic("secret") }, ""), 500, apierr.Internal, "fault")
	expectFailure(t, failing(decode, `{"a": 1} x`), 400, apierr.BadRequest, "JSON")
	expectFailure(t, failing(decode, strings.Repeat(" ", meter.MaxBodyBytes+1)), 413, apierr.TooLarge, "MiB")
}

func TestHealthFollowsTheDatabase(t *testing.T) {
	s := serverAt(t, "")
	if w := ask(s, "HEAD /healthz", ""); w.Code != http.StatusOK {
		t.Errorf("got %d", w.Code)
	}
	_ = s.store.Close()
	expectFailure(t, ask(s, "GET /healthz", ""), 503, apierr.Unavailable, "server")
}

func TestStaticFilesAreZippedAndRevalidated(t *testing.T) {
	s, get := serverAt(t, ""), "GET /static/js/theme.js"
	plain, zipped := ask(s, get, ""), ask(s, get, "", "Accept-Encoding: gzip, br")
	reader, err := gzip.NewReader(zipped.Body)
	if err != nil {
		t.Fatal(err)
	}
	if unzipped, _ := io.ReadAll(reader); !bytes.Equal(unzipped, plain.Body.Bytes()) {
		t.Error("the two encodings differ")
	}
	if w := ask(s, get, "", "If-None-Match: "+plain.Header().Get("ETag")); w.Code != http.StatusNotModified {
		t.Errorf("with its own ETag: got %d", w.Code)
	}
	if w := ask(s, "GET /static/js/topbar.js", "", "If-None-Match: "+plain.Header().Get("ETag")); w.Code != http.StatusOK {
		t.Errorf("with another file's ETag: got %d", w.Code)
	}
}

func TestTheQRCodeLinksToTheHostAsked(t *testing.T) {
	got := ask(serverAt(t, "/os"), "GET http://lab.test:81/os/api/v1/qr?path=/s/abc", "", "X-Forwarded-Proto: https")
	want, err := qrcode.Encode("https://lab.test:81/os/s/abc", qrcode.Medium, qrScale)
	if err != nil || !bytes.Equal(got.Body.Bytes(), want) {
		t.Errorf("got %d with another picture (%v)", got.Code, err)
	}
}
