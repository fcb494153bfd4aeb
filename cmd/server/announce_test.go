package main

import (
	"net"
	"net/netip"
	"strings"
	"testing"
)

func TestWhatIsPrintedAtTheStart(t *testing.T) {
	interfaces := []net.Addr{&net.IPNet{IP: net.IPv4(127, 0, 0, 1)}, &net.IPNet{IP: net.IPv4(192, 0, 2, 7)}}
	proxied := config{prefix: "/lab", proxies: []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}}
	for _, c := range []struct {
		config                config
		listening, invitation string
		lineEnds              string
	}{
		{config{}, "[::]:80", "key", "http://localhost:80/ http://192.0.2.7:80/ http://192.0.2.7:80/teacher/welcome/key http://localhost:80/teacher/welcome/key"},
		{config{}, "[::]:80", "", "http://localhost:80/ http://192.0.2.7:80/"},
		{config{}, "127.0.0.1:80", "key", "http://127.0.0.1:80/ http://127.0.0.1:80/teacher/welcome/key :80"},
		{proxied, "127.0.0.1:80", "", "http://127.0.0.1:80/lab/"},
	} {
		var out strings.Builder
		c.config.lang = "en"
		announce(&out, c.config, c.listening, interfaces, c.invitation)
		var ends []string
		for line := range strings.Lines(out.String()) {
			ends = append(ends, strings.TrimSpace(line[strings.LastIndex(line, " "):]))
		}
		if strings.Join(ends, " ") != c.lineEnds {
			t.Errorf("on %s it prints\n%s", c.listening, &out)
		}
	}
}
