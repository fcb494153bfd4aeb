// Package molinete embeds the scenarios and the lessons. It stands here because Go allows no C files in a package's own directory.
package molinete

import "embed"

// Scenarios has the scenarios directory, which package catalog reads.
//
//go:embed scenarios
var Scenarios embed.FS

// Lessons has the lessons directory, which package lesson reads.
//
//go:embed lessons
var Lessons embed.FS
