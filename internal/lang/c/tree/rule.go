package tree

import "molinete/internal/isa"

// Rules is the checked rules of a whole program, with the places that they name.
type Rules struct {
	List   []Rule
	Places []*Place
	Sites  []*Site
}

// Rule is a rule whose conditions are yet to be lowered.
type Rule struct {
	isa.Rule
	Conditions []*Symbol // E, and then any F: functions whose body is one Evaluate
}

// Place is a place that some rule names.
type Place struct {
	isa.Place
	Index int
	Sites []*Site
}

// Site is the body of a function, or a region. It counts only if a rule names its Place.
type Site struct {
	Place    *Place
	Index    int
	Unit     *Unit
	From, To Span
	Kept     []*Symbol // what each variable that the place keeps is called here
}

// Boundary is where a region begins or ends.
type Boundary struct {
	Site   *Site
	Begins bool
}
