//go:build unix

package store

import "golang.org/x/sys/unix"

// mayWrite is false for want of permission, for an immutable file, and on a read-only file system.
func mayWrite(path string) bool { return unix.Access(path, unix.W_OK) == nil }
