// Package faults has only tests. They run the real server and workers as processes, do to them what a bad day in a
// lab would, and check that nothing that was acknowledged is lost. They also open the databases of earlier versions.
package faults
