package isa

// Rules say what a program should do; docs/rules.md defines them. The front end turns each condition into a function
// that no thread calls, and each boundary of a place into a call of a built-in.

// MaxRules is the most rules in a program, and the most sites of places, so that a set of either is one word.
const MaxRules = 64

// RuleForm is the shape of a rule.
type RuleForm string

// The forms.
const (
	Always    RuleForm = "always"    // always E
	AtEnd     RuleForm = "at-end"    // at end E
	Possible  RuleForm = "possible"  // possible E
	LeadsTo   RuleForm = "leads-to"  // E leads to F
	GetsTo    RuleForm = "gets-to"   // whoever enters P gets to Q
	Overtakes RuleForm = "overtakes" // P overtakes Q at most Most times
)

// IsLiveness reports whether only an endless run can violate a rule of this form.
func (f RuleForm) IsLiveness() bool { return f == LeadsTo || f == GetsTo }

// Rule is one rule. Its form says which of the last fields it has.
type Rule struct {
	Text string // as written, without "// rule:"
	Pos  Pos    // of its comment; zero for a rule that was given beside the source
	Form RuleForm
	E, F int // indexes into Program.Funcs
	P, Q int // indexes into Program.Places
	Most int
}

// Place is a function, or one or more regions of one name, that some rule speaks of.
type Place struct {
	Name string
	Kept []Kept
	// Blocking is whether a rule asks if the threads inside are blocked.
	Blocking bool
}

// Kept is a variable whose value on entering a place some rule reads.
type Kept struct {
	Name   string
	Size   int
	Scalar Scalar // if it is one
}

// Site is one stretch of code that belongs to a place.
type Site struct {
	Place    int
	From, To Pos
	// InMemory says, for each variable that the place keeps, whether CrossCall is given its address or its value.
	InMemory []bool
}

// The built-ins of places and rules. A set of sites has bit i for Program.Sites[i].
const (
	// CrossCall(sites, …) is the step after which the calling frame is inside just those sites. Each that it may be
	// entering follows: its index, and then the variables that its place keeps.
	CrossCall = "__cross"
	// CrossReadingCall is CrossCall where one of those variables is in memory, which the optimiser must know.
	CrossReadingCall = "__cross_reading"
	// IsInsideCall(sites) says whether the calling frame is inside just those. It is no step.
	IsInsideCall = "__is_inside"
	// QueryCall(Query, a, b) is how a rule's condition asks about threads. Only conditions call it.
	QueryCall = "__query"
)

// Query is a question of a rule's condition. A count is a loop, and counts may nest:
//
//	inside(P, C)    QueryInside(P, 0); while (QueryNext()) QueryCount(C); QueryTotal()
type Query int64

// The queries.
const (
	QueryInside Query = iota // start a count of the threads inside place a; if b is not 0, only of those that are blocked
	QueryNext                // go to the next entry of a thread that has not been counted, and say if there is one
	QueryCount               // count that thread if a is not 0
	QueryTotal               // end the innermost count, and give it
	QueryKept                // the address of kept variable b, in the entry that the count at depth a has come to
	QueryAnswer              // the condition's value is a
)

// Conditions lists the functions that are the conditions of rules. Nothing calls them, but all that they read matters.
func (p *Program) Conditions() (funcs []int) {
	for _, rule := range p.Rules {
		switch rule.Form {
		case Always, AtEnd, Possible:
			funcs = append(funcs, rule.E)
		case LeadsTo:
			funcs = append(funcs, rule.E, rule.F)
		case GetsTo, Overtakes:
		}
	}
	return funcs
}

// Crosses reports whether an instruction is a step across the boundary of a place.
func (p *Program) Crosses(in *Instr) bool {
	return in.Op == Sys && (p.Externals[in.Imm] == CrossCall || p.Externals[in.Imm] == CrossReadingCall)
}
