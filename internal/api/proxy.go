package api

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// seeThroughProxies sets a request's RemoteAddr to that of the browser. Each proxy appends the address that it saw
// to X-Forwarded-For, so the list is believed from its end for as long as it comes from one of ours.
func (s *Server) seeThroughProxies(next http.Handler) http.Handler {
	if len(s.proxies) == 0 {
		return next
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		peer, _ := netip.ParseAddrPort(r.RemoteAddr)
		address := peer.Addr()
		for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")) {
			earlier, ok := parseHop(strings.TrimSpace(hop))
			if !ok || !s.isProxy(address) {
				break
			}
			address = earlier
		}
		r = r.WithContext(r.Context()) // a copy
		r.RemoteAddr = netip.AddrPortFrom(address.Unmap(), 0).String()
		next.ServeHTTP(w, r)
	})
}

// parseHop accepts a port too, which some proxies add.
func parseHop(text string) (netip.Addr, bool) {
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		return withPort.Addr(), true
	}
	address, err := netip.ParseAddr(text)
	return address, err == nil
}

func (s *Server) isProxy(address netip.Addr) bool {
	return slices.ContainsFunc(s.proxies, func(network netip.Prefix) bool { return network.Contains(address.Unmap()) })
}
