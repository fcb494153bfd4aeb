//go:build !unix

package store

// mayWrite leaves access control lists to the write that [Claim] tries.
func mayWrite(string) bool { return true }
