package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for 2 MiB pages for the first so many bytes of the heap, which most distributions give only on
// request. Each step of a lab touches memory that no recent step has, so with small pages it takes some 7% longer,
// in misses of the TLB. Go has no setting for this, but it never unmaps its heap: advice
// given for one large allocation outlasts that, and covers whatever is put there later.
func preferHugePages(bytes int) {
	var system unix.Sysinfo_t
	err := unix.Sysinfo(&system)
	if memory := float64(system.Totalram) * float64(system.Unit); err != nil || memory < 4*float64(bytes) {
		return // The kernel might refuse the allocation, which Go does not survive.
	}
	_ = unix.Madvise(make([]byte, bytes), unix.MADV_HUGEPAGE) // It is only advice.
	runtime.GC()
}
