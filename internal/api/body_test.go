package api

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"molinete/internal/api/apierr"
)

func TestABodyThatStallsOrEndsTooSoonIsTheClientsFault(t *testing.T) {
	for status, part := range map[int]string{http.StatusRequestTimeout: "took too long", http.StatusBadRequest: "did not arrive whole"} {
		s := serverAt(t, "")
		if status == http.StatusRequestTimeout {
			s.bodyTimeout = 50 * time.Millisecond
		}
		listener := httptest.NewServer(s)
		defer listener.Close()
		for _, route := range []string{"/api/v1/sessions", "/api/v1/check/table", "/teacher", "/join"} {
			conn := ok(net.Dial("tcp", listener.Listener.Addr().String()))
			fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: lab\r\nAccept: text/html\r\nContent-Length: 100\r\n"+
				"Content-Type: application/x-www-form-urlencoded\r\n\r\nhalf", route)
			if status == http.StatusBadRequest {
				_ = conn.(*net.TCPConn).CloseWrite()
			}
			response, err := http.ReadResponse(bufio.NewReader(conn), nil)
			if err != nil {
				t.Fatal(err)
			}
			body, _ := io.ReadAll(response.Body)
			_, _ = response.Body.Close(), conn.Close()
			if response.StatusCode != status || !bytes.Contains(body, []byte(part)) {
				t.Errorf("%s gave %d, not %d: %.300s", route, response.StatusCode, status, body)
			}
		}
	}
}

func TestTextThatIsNotUTF8IsRefusedAndAnyOtherKept(t *testing.T) {
	s := serverAt(t, "")
	_, address := socketAddress(t)
	user := connect(t, address)
	document := func(comment string) string { return `{"source": "int main(void) {} // a` + comment + `"}` }
	for _, bad := range []string{"\xf1o", "\xc3", "\xed\xa0\xbd", `\ud83d`, `\ude00`, `\ud83dx`, `\uD83D\u0041`, `\ude00\ud83d`, `\ud83d\\ude00`} {
		expectFailure(t, ask(s, "POST /api/v1/sessions", document(bad)), http.StatusBadRequest, apierr.BadRequest, "{} // a”")
		if answer := user.ask(`{"id": 5, "type": "open", "document": ` + document(bad) + `}`); answer.ID != 5 || answer.Error == nil ||
			!strings.Contains(answer.Error.Message, "UTF-8") {
			t.Errorf("for %q a socket answered %+v", bad, answer)
		}
	}
	for sent, kept := range map[string]string{"ño": "ño", `\ud83d\ude00`: "😀", `\\ud83d`: `\\ud83d`, "\uFFFD": "\uFFFD", `\u00f1\n`: `ñ\n`} {
		route := ask(s, "POST /api/v1/sessions", document(sent)).Header().Get("Location")
		if route == "" || !strings.Contains(ask(s, "GET "+route, "").Body.String(), "// a"+kept+`"`) {
			t.Errorf("%q was not kept", sent)
		}
	}
}

func TestWhatAProxyBrokeIsLoggedOnceWithItsRemedy(t *testing.T) {
	var log strings.Builder
	s := New(Options{Log: slog.New(slog.NewTextHandler(&log, nil))})
	defer s.Close()
	handshake := []string{"Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==", "Sec-WebSocket-Version: 13", "Origin: http://lab.example.edu"}
	for range 3 {
		ask(s, "GET /ws", "")
		ask(s, "GET /ws", "", handshake...)
		refused := ask(s, "GET /ws", "", append(handshake, "Connection: Upgrade", "Upgrade: websocket")...)
		expectFailure(t, refused, http.StatusForbidden, apierr.Forbidden, "another site")
	}
	for part, count := range map[string]int{"\n": 2, "proxy_set_header Host": 1, "proxy_set_header Upgrade": 1, "origin=http://lab.example.edu host=example.com": 2} {
		if strings.Count(log.String(), part) != count {
			t.Errorf("the log should have %q %d times:\n%s", part, count, &log)
		}
	}
}
