package library

import "strings"

// Format says how a function takes its format string.
type Format struct {
	Index  int  // which argument it is
	Scans  bool // the function reads, as scanf does
	Prints bool // what it makes is only printed
}

var formats = map[string]Format{
	"printf": {Prints: true}, "fprintf": {Index: 1, Prints: true}, "sprintf": {Index: 1}, "snprintf": {Index: 2},
	"dprintf": {Index: 1}, "scanf": {Scans: true}, "fscanf": {Index: 1, Scans: true}, "sscanf": {Index: 1, Scans: true},
}

// FormatOf knows printf, scanf and their kin.
func FormatOf(function string) (Format, bool) {
	format, known := formats[function]
	return format, known
}

// Class is the sort of argument that a conversion takes.
type Class uint8

// The classes.
const (
	Whole   Class = iota
	Real          // a float
	Address       // any pointer
)

// Conversion is the part of a format that takes one argument.
type Conversion struct {
	Text  string
	Class Class
	Size  int64 // of the number
}

// Conversions lists what a format takes, in order. In printf, a width of * takes an int. A format that numbers its
// arguments, as %2$d does, is not followed.
func Conversions(format string, scans bool) (list []Conversion, followed bool) {
	modifiers := "-+ #0123456789.*'hlLqjzt"
	if scans {
		modifiers += "m"
	}
	for {
		_, rest, found := strings.Cut(format, "%")
		verb := len(rest) - len(strings.TrimLeft(rest, modifiers))
		if !found || verb == len(rest) {
			return list, true
		}
		if rest[verb] == '$' {
			return nil, false
		}
		text, stars := format[len(format)-len(rest)-1:][:verb+2], strings.Count(rest[:verb], "*")
		format = rest[verb+1:]
		if scans && stars > 0 {
			continue
		}
		for range stars {
			list = append(list, Conversion{text, Whole, 4})
		}
		if conversion, takes := conversionOf(text, scans); takes {
			list = append(list, conversion)
		}
	}
}

func conversionOf(text string, scans bool) (conversion Conversion, takes bool) {
	modifiers, verb := text[:len(text)-1], text[len(text)-1:]
	conversion = Conversion{Text: text, Size: 4 >> strings.Count(modifiers, "h")}
	if strings.ContainsAny(modifiers, "lLqjzt") {
		conversion.Size = 8
	}
	switch {
	case strings.ContainsAny(verb, "sSnp[") || scans && verb == "c":
		conversion.Class = Address
	case strings.ContainsAny(verb, "fFeEgGaA"):
		conversion.Class = Real
		if strings.Contains(modifiers, "L") {
			conversion.Size = 16
		}
	case verb == "c" || verb == "C":
		conversion.Size = 4
	case !strings.ContainsAny(verb, "diouxXbB"):
		return conversion, false
	}
	return conversion, true
}
