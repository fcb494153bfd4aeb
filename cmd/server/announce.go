package main

import (
	"fmt"
	"io"
	"net"
)

// announce prints where to open the site, and the link of any invitation for the first teacher. That link uses the
// network's address if there is one, since the links and QR codes for students follow the address that the teacher used.
func announce(out io.Writer, c config, listening string, interfaces []net.Addr, invitation string) {
	host, port, _ := net.SplitHostPort(listening)
	say := func(id, host, route string) {
		fmt.Fprintln(out, c.lang.T(id, "url", "http://"+net.JoinHostPort(host, port)+c.prefix+"/"+route))
	}
	bound := net.ParseIP(host)
	var network []string
	if bound.IsUnspecified() {
		host, network = "localhost", hostsOf(interfaces)
	}
	say("server.listening", host, "")
	for _, host := range network {
		say("server.on-the-network", host, "")
	}
	switch welcome := "teacher/welcome/" + invitation; {
	case invitation == "":
	case len(network) == 0:
		say("classroom.first-teacher", host, welcome)
	default:
		say("classroom.first-teacher", network[0], welcome)
		say("server.or-locally", host, welcome)
	}
	if bound.IsLoopback() && len(c.proxies) == 0 {
		fmt.Fprintln(out, c.lang.T("server.only-here", "port", port))
	}
}

func hostsOf(interfaces []net.Addr) (hosts []string) {
	for _, address := range interfaces {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
			hosts = append(hosts, network.IP.String())
		}
	}
	return hosts
}
