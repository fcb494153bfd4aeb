package library

import (
	"slices"

	"molinete/internal/i18n"
)

var (
	networkFunctions = []string{
		"socket", "socketpair", "bind", "listen", "accept", "accept4", "connect", "send", "sendto", "sendmsg", "recv",
		"recvfrom", "recvmsg", "shutdown", "setsockopt", "getsockopt", "getsockname", "getpeername", "getaddrinfo",
		"gethostbyname", "gethostbyaddr", "inet_addr", "inet_aton", "inet_ntoa", "inet_pton", "inet_ntop",
	}
	programFunctions = []string{
		"system", "popen", "execl", "execle", "execlp", "execv", "execve", "execvp", "execvpe", "fexecve", "posix_spawn",
		"posix_spawnp",
	}
)

// Refusal says why a function that would reach outside the simulated machine is left out.
func Refusal(name string) (why i18n.Message, refused bool) {
	switch {
	case slices.Contains(networkFunctions, name):
		return i18n.M("c.refused-network", "name", name), true
	case slices.Contains(programFunctions, name):
		return i18n.M("c.refused-program", "name", name), true
	default:
		return why, false
	}
}
