package isa

import "molinete/internal/i18n"

// RewriteKind is a thing that the optimiser does to a shared variable.
type RewriteKind string

// The kinds of rewrite.
const (
	Hoisted   RewriteKind = "hoisted"   // a loop reads it only once
	Promoted  RewriteKind = "promoted"  // a loop keeps it in a register, and stores it when it ends
	Forwarded RewriteKind = "forwarded" // a load takes the value of an earlier store or load
	Merged    RewriteKind = "merged"    // a store is dropped for a later one
)

// Rewrite is one change that the optimiser made.
type Rewrite struct {
	Pos      Pos // of the first access that changed
	Kind     RewriteKind
	Variable string       // as the source spells it: "flag[other]"
	Message  i18n.Message // what moved, and why a compiler may move it
	// Before is the source around the change, and After is like C for the same lines with only this change made.
	Before, After string
}
