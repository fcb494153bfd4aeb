//go:build !linux

package memcap

func unmapped() (bytes int, capped bool) { return 0, false }
