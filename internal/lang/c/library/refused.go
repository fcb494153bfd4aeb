package library

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
)

var programRunners = strings.Fields(`system popen pclose execl execle execlp execv execve execvp execvpe fexecve
	posix_spawn posix_spawnp`)

// leftOut lists the families of names that the library lacks on purpose. One that ends in * is a prefix.
var leftOut = []struct {
	message string
	names   []string
}{
	{"c.refused-network", strings.Fields(`socket socketpair bind listen accept accept4 connect send sendto sendmsg recv
		recvfrom recvmsg shutdown setsockopt getsockopt getsockname getpeername getaddrinfo gethostbyname gethostbyaddr
		inet_addr inet_aton inet_ntoa inet_pton inet_ntop`)},
	{"c.refused-program", programRunners},
	{"c.refused-parallel", strings.Fields(`omp_* MPI_*`)},
	{"c.refused-jump", strings.Fields(`setjmp longjmp sigsetjmp siglongjmp jmp_buf sigjmp_buf ucontext_t getcontext
		setcontext makecontext swapcontext clone`)},
	{"c.refused-directory", strings.Fields(`DIR opendir readdir scandir ftw nftw glob`)},
	{"c.refused-screen", strings.Fields(`initscr WINDOW getch getche kbhit _getch _kbhit clrscr gotoxy`)},
	{"c.refused-windows", strings.Fields(`Sleep HANDLE DWORD LPVOID CRITICAL_SECTION CreateThread CreateMutex
		CreateSemaphore WaitForSingleObject WaitForMultipleObjects _beginthread _beginthreadex`)},
	{"c.refused-timer", strings.Fields(`timer_t timer_create timerfd_create`)},
	{"c.refused-vfork", []string{"vfork"}},
	{"c.refused-wide", strings.Fields(`wprintf fwprintf swprintf wscanf putwchar getwchar fputws fgetws wcs* mbstowcs
		mbtowc wctomb mblen towupper towlower`)},
	{"c.refused-library", strings.Fields(`pthread_atfork pthread_sigqueue pthread_mutexattr_setrobust
		pthread_mutex_consistent pthread_mutexattr_setprioceiling
		mq_notify sigaltstack sighold sigrelse sigset
		sigignore sigpause getitimer clock_settime timegm strptime getsid setuid seteuid setgid setrlimit prctl ptrace daemon
		uname getpwuid getpwnam getgrgid getloadavg chdir rmdir mkdtemp tmpnam chown link symlink readlink realpath pathconf
		ttyname dup3 readv writev sendfile splice eventfd signalfd epoll_* inotify_* aio_* pselect ppoll mprotect madvise
		mremap memfd_create brk sbrk environ clearenv on_exit quick_exit at_quick_exit initstate setstate setstate_r jrand48
		seed48 fmemopen open_memstream hcreate tsearch regex_t regcomp openlog syslog TAILQ_* STAILQ_* SLIST_* LIST_ENTRY LIST_HEAD
		__builtin_trap
		__builtin_choose_expr __builtin_add_overflow __builtin_sub_overflow __builtin_mul_overflow`)},
}

// Refusal says why a function or a type is left out, and what to use in its place.
func Refusal(name string) (why i18n.Message, refused bool) {
	matches := func(pattern string) bool {
		prefix, open := strings.CutSuffix(pattern, "*")
		return name == pattern || open && strings.HasPrefix(name, prefix)
	}
	for _, family := range leftOut {
		if name != "omp_get_wtime" && slices.ContainsFunc(family.names, matches) {
			return i18n.M(family.message, "name", name), true
		}
	}
	return why, false
}

// RunsPrograms reports whether a name is system, exec or one of their kin.
func RunsPrograms(name string) bool { return slices.Contains(programRunners, name) }
