package isa

import "slices"

// Traits is what the compiler and other tools may know of a built-in. Each stands in the built-in's entry in the
// engine's library. Having none is always safe.
type Traits uint32

// The traits.
const (
	NoBarrier       Traits = 1 << iota // the optimiser may keep shared values in registers across it
	Unordered                          // it is no fence, and tells a thread nothing of what the others have done
	InertFirst                         // its first argument decides only output, a delay or a seed
	InertSecond                        // likewise its second
	Prints                             // it writes to a stream, and its result depends on what it wrote
	TakesList                          // its last argument is a va_list of what it prints
	Closes                             // it closes the descriptor or stream in its first argument
	NamesDescriptor                    // it gives the descriptor of a stream
	Redirects                          // it can send what is printed to where the program reads it back
	StartsThread                       // with the function and the argument of pthread_create
	StartsProcess                      // it forks
	Joins                              // it collects a thread that has ended
	ExitsThread                        // it ends the caller and lets the others go on
	Awaits                             // a main that calls it is plainly waiting for its threads
	TakesSignals                       // it can take a pending signal that has no handler
	Requests                           // it marks a thread as trying to enter a critical section
	Excludes                           // it enters a critical section as a writer
	Limits                             // it sets how many threads a critical section admits
	Rests                              // a thread may stay at it for ever
)

// TraitsOf gives the traits of the built-in that an instruction calls, if it calls one.
func (p *Program) TraitsOf(in *Instr) Traits {
	if in.Op != Sys || int(in.Imm) >= len(p.Traits) {
		return 0
	}
	return p.Traits[in.Imm]
}

// Has reports whether the program calls a built-in with one of these traits.
func (p *Program) Has(traits Traits) bool {
	return slices.ContainsFunc(p.Traits, func(t Traits) bool { return t&traits != 0 })
}
