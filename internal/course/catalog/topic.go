package catalog

import (
	"slices"

	"molinete/internal/i18n"
)

// Topic is a part of the course. Its name is also that of its icon and of its title in the message catalogue.
type Topic string

// Topics lists the topics in the order that most courses teach them.
var Topics = []Topic{
	"races", "software-locks", "hardware-and-memory", "locks-in-the-os", "condition-variables", "semaphores",
	"deadlock", "messages-and-processes", "theory",
}

// Title names the topic for a reader.
func (t Topic) Title(lang i18n.Lang) string { return lang.T("topic." + string(t)) }

// Scenarios lists the topic's scenarios in teaching order.
func (t Topic) Scenarios() []*Scenario {
	return slices.DeleteFunc(All(), func(s *Scenario) bool { return s.Topic != t })
}
