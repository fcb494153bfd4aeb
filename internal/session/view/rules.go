package view

import (
	"molinete/internal/engine/rules"
	"molinete/internal/i18n"
	"molinete/internal/session/rich"
)

// BrokenRule is an "always" or an "at end" that the state shown violates.
type BrokenRule struct {
	Index   int    `json:"index"` // among the program's rules
	Text    string `json:"text"`
	Summary string `json:"summary"`
}

func (b *builder) brokenRules() (broken []BrokenRule) {
	for _, index := range b.now.Broken {
		rule := &b.Machine.Program().Rules[index]
		broken = append(broken, BrokenRule{index, rule.Text, b.Lang.Sentences(rules.Explain(b.Machine, rule))})
	}
	return broken
}

// rulesJustBroken is what the narration adds for them.
func (b *builder) rulesJustBroken() (text rich.Text) {
	for _, index := range b.now.JustBroken {
		text = append(text, rich.Render(b.Lang, i18n.M("narrate.rule-broken", "rule", b.Machine.Program().Rules[index].Text))...)
	}
	return text
}
