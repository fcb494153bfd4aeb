// Package version tells which build of Molinete is running.
package version

import "runtime/debug"

// release is set by the Makefile, through the linker.
var release string

// String gives the version that both commands report.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
