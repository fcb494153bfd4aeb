// Package migrations holds the SQL that brings a database up to the present schema, one numbered file for each version.
// A released file is never changed.
package migrations

import "embed"

// Files are the migrations, in the format of goose.
//
//go:embed *.sql
var Files embed.FS
