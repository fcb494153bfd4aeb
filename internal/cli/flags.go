package cli

// The flag package holds the flags, but the words are read here: flags may stand on either side of the files, and
// a mistake is explained in the user's language.

import (
	"errors"
	"flag"
	"fmt"
	"go/token"
	"strings"

	"molinete/internal/i18n"
)

// words is a command line without its flags.
type words struct {
	files []string
	rest  []string // after "--"
}

func newFlags(command string) *flag.FlagSet { return flag.NewFlagSet(command, flag.ContinueOnError) }

func (c *console) parse(flags *flag.FlagSet, args []string) (words, error) {
	var w words
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch name := strings.TrimPrefix(strings.TrimPrefix(arg, "-"), "-"); {
		case arg == "--":
			w.rest = args
			return w, nil
		case name == arg || arg == "-":
			w.files = append(w.files, arg)
		case name == "h" || name == "help":
			c.usage(flags)
			return w, flag.ErrHelp
		default:
			used, err := setFlag(flags, name, args)
			if err != nil {
				return w, err
			}
			args = args[used:]
		}
	}
	return w, nil
}

// setFlag sets one flag, and gives the number of following words that it took.
func setFlag(flags *flag.FlagSet, word string, following []string) (used int, err error) {
	name, value, hasValue := strings.Cut(word, "=")
	if flags.Lookup(name) == nil && strings.IndexAny(word, "DI") == 0 { // -DNAME=VALUE and -IFOLDER, as gcc spells them
		name, value, hasValue = word[:1], word[1:], true
	}
	f := flags.Lookup(name)
	switch {
	case f == nil:
		return 0, i18n.M("cli.no-flag", "name", word, "command", flags.Name())
	case hasValue:
	case isSwitch(f):
		value = "true"
	case len(following) == 0:
		return 0, i18n.M("cli.no-value", "name", name)
	default:
		value, used = following[0], 1
	}
	var message i18n.Message
	if err = flags.Set(name, value); err != nil && !errors.As(err, &message) {
		err = i18n.M("cli.bad-value", "name", name, "value", value, "usage", i18n.M(f.Usage))
	}
	return used, err
}

func isSwitch(f *flag.Flag) bool {
	value, ok := f.Value.(interface{ IsBoolFlag() bool })
	return ok && value.IsBoolFlag()
}

func (c *console) usage(flags *flag.FlagSet) {
	fmt.Fprintf(c.stdout, "%s\n\n%s\n\n", c.lang.T("cli.usage-"+flags.Name()), c.lang.T("cli.about-"+flags.Name()))
	flags.VisitAll(func(f *flag.Flag) { fmt.Fprintf(c.stdout, "  -%-9s %s\n", f.Name, c.lang.T(f.Usage)) })
	fmt.Fprintf(c.stdout, "  -%-9s %s\n", "lang", c.lang.T("cli.flag-lang"))
}

// defines is the -D flag.
type defines map[string]string

func (d defines) String() string { return "" }

func (d defines) Set(text string) error {
	name, value, hasValue := strings.Cut(text, "=")
	if !hasValue {
		value = "1"
	}
	if !token.IsIdentifier(name) && !token.IsKeyword(name) {
		return i18n.M("cli.bad-define", "text", text)
	}
	d[name] = value
	return nil
}
