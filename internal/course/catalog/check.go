package catalog

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Check is one `check: FLAGS => EXPECTATIONS` line: what the checker must report when given those flags.
type Check struct {
	// Line is the text that it was read from.
	Line string
	// Flags come after the scenario's own machine, and override it.
	Flags []string
	// Verdicts are by property, from `exclusion=holds`.
	Verdicts map[string]string
	// Outcomes are all the final values of a global, in rising order, from `outcomes(count)=2,3,4`.
	Outcomes map[string][]int64
	// Possible is by label, from `possible("two inside")=true`.
	Possible map[string]bool
}

var expectation = regexp.MustCompile(`^(?:([a-z-]+)=(holds|violated|n/a)` +
	`|outcomes\((\w+)\)=((?:-?\d+(?:,-?\d+)*)?)` +
	`|possible\("([^"]*)"\)=(true|false))(?:\s+|$)`)

// ParseCheck reads what follows `check:`.
func ParseCheck(line string) (Check, error) {
	flags, rest, _ := strings.Cut(line, "=>")
	check := Check{
		Line: line, Flags: slices.Clip(strings.Fields(flags)),
		Verdicts: map[string]string{}, Outcomes: map[string][]int64{}, Possible: map[string]bool{},
	}
	if rest = strings.TrimSpace(rest); rest == "" {
		return check, fmt.Errorf("%q is not FLAGS => EXPECTATIONS", line)
	}
	for rest != "" {
		match := expectation.FindStringSubmatch(rest)
		switch {
		case match == nil:
			return check, fmt.Errorf("cannot read the expectation at %q", rest)
		case match[1] != "":
			check.Verdicts[match[1]] = match[2]
		case match[3] != "":
			values, err := parseValues(match[4])
			if err != nil {
				return check, err
			}
			check.Outcomes[match[3]] = values
		default:
			check.Possible[match[5]] = match[6] == "true"
		}
		rest = rest[len(match[0]):]
	}
	return check, nil
}

func parseValues(list string) ([]int64, error) {
	var values []int64
	for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
		value, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}
