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
	// Verdicts are by property, from `exclusion=holds`, or `exclusion=holds|unknown` where either will do.
	Verdicts map[string]string
	// Outcomes are all the final values of a global, in rising order, from `outcomes(count)=2,3,4`.
	Outcomes map[string][]int64
	// Possible is by label, from `possible("two inside")=true`.
	Possible map[string]bool
	// Rules are by their number from 1, from `rule(2)=holds`.
	Rules map[int]string
	// Numbers are by name: `exit=1` is the exit status, `least-states=20` a floor on the states, `outputs=6` the different outputs, and `within=5` the
	// seconds that the command may take.
	Numbers map[string]int
}

// Accepts reports whether a verdict is one of those that the line gives a property.
func (c Check) Accepts(property, verdict string) bool {
	return slices.Contains(strings.Split(c.Verdicts[property], "|"), verdict)
}

const verdict = `(?:holds|violated|n/a|unknown)`

var expectation = regexp.MustCompile(`^(?:([a-z-]+)=(` + verdict + `(?:\|` + verdict + `)*)` +
	`|outcomes\((\w+)\)=((?:-?\d+(?:,-?\d+)*)?)` +
	`|possible\("([^"]*)"\)=(true|false)` +
	`|(exit|least-states|within|outputs)=(\d{1,9})` +
	`|rule\(([1-9]\d?)\)=(` + verdict + `))(?:\s+|$)`)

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
		case match[9] != "":
			if check.Rules == nil {
				check.Rules = map[int]string{}
			}
			number, _ := strconv.Atoi(match[9])
			check.Rules[number] = match[10]
		case match[7] != "":
			if check.Numbers == nil {
				check.Numbers = map[string]int{}
			}
			check.Numbers[match[7]], _ = strconv.Atoi(match[8]) // nine digits always fit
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
