package catalog

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var settingLine = regexp.MustCompile(`^// ([a-z]+):(.*)$`)

// parse reads the leading `// key: value` lines of a scenario's file, and keeps the rest as its source.
func parse(name, file string) (*Scenario, error) {
	s := &Scenario{Name: name, Sizes: map[string]map[string]string{}}
	file = strings.ReplaceAll(file, "\r\n", "\n")
	for number := 1; ; number++ {
		line, rest, _ := strings.Cut(file, "\n")
		match := settingLine.FindStringSubmatch(line)
		if match == nil {
			break
		}
		if err := s.set(match[1], strings.TrimSpace(match[2])); err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		file = rest
	}
	if !slices.Contains(Topics, s.Topic) {
		return nil, fmt.Errorf("the topic is %q, which is not one of %v", s.Topic, Topics)
	}
	s.Source = strings.TrimLeft(file, "\n")
	return s, nil
}

func (s *Scenario) set(key, value string) (err error) {
	words := strings.Fields(value)
	if len(words) == 0 {
		return fmt.Errorf("%s has no value", key)
	}
	switch key {
	case "topic":
		s.Topic = Topic(value)
	case "order":
		s.Order, err = strconv.Atoi(value)
	case "machine":
		s.Machine = slices.Clip(words)
	case "scene":
		s.Scene, s.SceneArgs = words[0], words[1:]
	case "sizes":
		err = s.setSizes(words)
	case "check":
		var check Check
		check, err = ParseCheck(value)
		s.Checks = append(s.Checks, check)
		for property, verdict := range check.Verdicts {
			if verdict == "unknown" || strings.Contains(verdict, "|") {
				err = fmt.Errorf("%q: a scenario has one definite verdict", property+"="+verdict)
			}
		}
	default:
		err = fmt.Errorf("unknown setting %q", key)
	}
	return err
}

// setSizes reads `MODEL[,MODEL...] NAME=VALUE...`.
func (s *Scenario) setSizes(words []string) error {
	defines := map[string]string{}
	for _, word := range words[1:] {
		name, value, ok := strings.Cut(word, "=")
		if !ok {
			return fmt.Errorf("the size %q is not NAME=VALUE", word)
		}
		defines[name] = value
	}
	if len(defines) == 0 {
		return errors.New("sizes needs a model and then NAME=VALUE")
	}
	for model := range strings.SplitSeq(words[0], ",") {
		s.Sizes[model] = defines
	}
	return nil
}
