package api

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/meter"
	"molinete/internal/api/visit"
	"molinete/internal/lab"
	"molinete/internal/session/saved"
	"molinete/internal/store"
)

const smallRun = `{"source": "int main(void) {}"}`

func asBrowser(id string) string { return "Cookie: " + visit.BrowserCookie + "=" + id }

func TestABrowserIsThrottledAndALabBehindItsAddressIsNot(t *testing.T) {
	s := serverAt(t, "")
	s.meter.Requests.Period = 24 * time.Hour // so that nothing comes back during the test
	flooder := asBrowser(store.NewID())
	for range meter.RequestsPerBrowser {
		expectFailure(t, ask(s, "GET /api/v1/qr", "", flooder), 400, apierr.BadRequest, "QR")
	}
	expectFailure(t, ask(s, "GET /api/v1/qr", "", flooder), 429, apierr.TooMany, "This browser")
	for range 500 {
		for student, i := asBrowser(store.NewID()), 0; i < 5; i++ {
			expectFailure(t, ask(s, "GET /api/v1/qr", "", student), 400, apierr.BadRequest, "QR")
		}
	}
	if !strings.Contains(ask(s.Metrics(), "GET /", "").Body.String(), `molinete_refusals_total{limit="rate",scope="browser"} 1`) {
		t.Error("the refusal was not counted")
	}
}

func TestStoredBytesAreLimitedByBrowser(t *testing.T) {
	s := serverAt(t, "")
	s.meter.Stored.PerBrowser = 10_000
	first, large := asBrowser(store.NewID()), strings.Repeat(" ", 6000)+smallRun
	if w := ask(s, "POST /api/v1/sessions", large, first); w.Code != http.StatusCreated {
		t.Fatal(w.Body)
	}
	expectFailure(t, ask(s, "POST /api/v1/live", large, first), 429, apierr.TooMany, "in one day")
	if w := ask(s, "POST /api/v1/sessions", large, asBrowser(store.NewID())); w.Code != http.StatusCreated {
		t.Error(w.Body)
	}
}

func TestLargeBodiesShareAStockThatSmallOnesDoNotNeed(t *testing.T) {
	s := serverAt(t, "")
	s.meter.Reading.InAll = meter.FreeBytes
	expectFailure(t, ask(s, "POST /api/v1/sessions", strings.Repeat(" ", 3*meter.FreeBytes)+smallRun), 503, apierr.Unavailable, "large programs")
	s.meter.Reading.InAll = 0
	if w := ask(s, "POST /api/v1/sessions", smallRun); w.Code != http.StatusCreated || s.meter.Reading.Held() != 0 {
		t.Errorf("got %s, with %d bytes held", w.Body, s.meter.Reading.Held())
	}
}

func TestOnlyOurProxiesAreBelieved(t *testing.T) {
	s := serverAt(t, "")
	s.visits.Proxies = []netip.Prefix{netip.MustParsePrefix("192.0.2.0/24")}
	for _, c := range []struct{ peer, forwarded, want string }{
		{"198.51.100.7:5", "203.0.113.1", "198.51.100.7"},
		{"192.0.2.1:5", "", "192.0.2.1"},
		{"192.0.2.1:5", "203.0.113.9, 203.0.113.1", "203.0.113.1"},
		{"[::ffff:192.0.2.1]:5", "203.0.113.9,[2001:db8::1]:80, 192.0.2.2", "2001:db8::1"},
		{"192.0.2.1:5", "203.0.113.9, unknown", "192.0.2.1"},
	} {
		r := httptest.NewRequest(http.MethodGet, "/", nil)
		r.RemoteAddr, r.Header["X-Forwarded-For"] = c.peer, []string{c.forwarded}
		r, _ = s.visits.Identify(httptest.NewRecorder(), r)
		if got := visit.Of(r).Address; got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

// listening gives a server on a real socket, and a browser that has been there.
func listening(t *testing.T) (*Server, *lab.Browser) {
	s := serverAt(t, "")
	listener := httptest.NewServer(s)
	t.Cleanup(listener.Close)
	browser := lab.NewBrowser(listener.URL, "en")
	if _, err := browser.Get(t.Context(), "/healthz"); err != nil {
		t.Fatal(err)
	}
	return s, browser
}

func newTab(t *testing.T, browser *lab.Browser, query string) *lab.Socket {
	t.Helper()
	socket, err := browser.Connect(t.Context(), query)
	if err != nil {
		t.Fatal(err)
	}
	return socket
}

// expectReply wants no error if the code is empty.
func expectReply(t *testing.T, socket *lab.Socket, command lab.Command, code apierr.Code, part string) {
	t.Helper()
	err := socket.Ask(command)
	refusal, refused := errors.AsType[*lab.CommandError](err)
	if refused && (refusal.Code != string(code) || !strings.Contains(refusal.Message, part)) || !refused && (err != nil || code != "") {
		t.Fatalf("%s gave %v, not %q mentioning %q", command["type"], err, code, part)
	}
}

func opening(source string) lab.Command {
	return lab.Command{"type": "open", "document": saved.Document{Source: source}}
}

const counting = "int x; int main(void) { for (;;) x++; }"

func TestOneTabTooManyIsToldSoAndGetsInWhenAnotherCloses(t *testing.T) {
	s, browser := listening(t)
	var last *lab.Socket
	for range meter.SocketsPerBrowser {
		last = newTab(t, browser, "")
	}
	expectReply(t, newTab(t, browser, ""), opening(counting), apierr.TooMany, "32 Molinete tabs")
	expectReply(t, newTab(t, lab.NewBrowser(browser.Site, "en"), ""), opening(counting), "", "")
	for last.Close(); s.meter.Sockets.Held() > meter.SocketsPerBrowser; {
		time.Sleep(time.Millisecond)
	}
	expectReply(t, newTab(t, browser, ""), opening(counting), "", "")
}

func TestASocketOutlastsWhatItRefuses(t *testing.T) {
	s, browser := listening(t)
	s.meter.Commands.PerBrowser, s.meter.Commands.Period = 5, 24*time.Hour
	socket := newTab(t, browser, "")
	expectReply(t, socket, opening(counting), "", "")
	expectReply(t, socket, opening(strings.Repeat("x", meter.MaxBodyBytes)), apierr.TooLarge, "16 MiB")
	expectReply(t, socket, opening(strings.Repeat("x", saved.MaxSourceBytes+1)), apierr.TooLarge, "1 MiB")
	expectReply(t, socket, lab.Command{"type": "next"}, "", "")
	expectReply(t, socket, opening("char a[40 << 20], b[40 << 20]; int main(void) { a[0] = b[0]; }"), "", "")
	if !strings.Contains(string(socket.Frame), "a program may use 64 MiB") {
		t.Errorf("a program that is too large gave %.500s", socket.Frame)
	}
	expectReply(t, socket, opening(counting), "", "")
	expectReply(t, socket, lab.Command{"type": "next"}, apierr.TooMany, "too fast")
}

func TestAStalledWatcherHoldsUpNobodyAndCatchesUp(t *testing.T) {
	_, host := listening(t)
	id, err := host.Create(t.Context(), "/api/v1/live", saved.Document{Source: counting})
	if err != nil {
		t.Fatal(err)
	}
	driver, stalled := newTab(t, host, "live="+id), newTab(t, lab.NewBrowser(host.Site, "es"), "live="+id)
	// Each listing is sent to every watcher, so these are several times what the kernel will hold for one.
	for i := range 40 {
		expectReply(t, driver, opening(fmt.Sprintf("%s // %d %s", counting, i, strings.Repeat("x", 500_000))), "", "")
	}
	expectReply(t, driver, opening(counting+"// the last"), "", "")
	frames := 0
	for ; !strings.Contains(string(stalled.Frame), "// the last"); frames++ {
		if stalled.NextFrame() != nil { // On a slow machine it has timed out, and a tab would connect again.
			stalled = newTab(t, host, "live="+id)
		}
	}
	if frames >= 40 {
		t.Errorf("the watcher was sent a backlog of %d frames", frames)
	}
}
