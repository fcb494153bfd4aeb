package visit

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// addressOf gives the address of the browser behind any proxies. Each proxy appends the address that it saw
// to X-Forwarded-For, so the list is believed from its end for as long as it comes from one of ours.
func (s Site) addressOf(r *http.Request) string {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	address := peer.Addr()
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
		earlier, ok := parseHop(strings.TrimSpace(hop))
		if !ok || !s.isProxy(address) {
			break
		}
		address = earlier
	}
	return address.Unmap().String()
}

// parseHop accepts a port too, which some proxies add.
func parseHop(text string) (netip.Addr, bool) {
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		return withPort.Addr(), true
	}
	address, err := netip.ParseAddr(text)
	return address, err == nil
}

func (s Site) isProxy(address netip.Addr) bool {
	return slices.ContainsFunc(s.Proxies, func(network netip.Prefix) bool { return network.Contains(address.Unmap()) })
}

// IsHTTPS reports whether the browser reached us, or our proxy, over TLS.
func IsHTTPS(r *http.Request) bool {
	return r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https"
}
