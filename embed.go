// Package molinete embeds the scenarios. It stands here because Go allows no C files in a package's own directory.
package molinete

import "embed"

// Scenarios has the scenarios directory, which package catalog reads.
//
//go:embed scenarios
var Scenarios embed.FS
