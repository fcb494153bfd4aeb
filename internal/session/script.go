package session

import (
	"strings"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

// script names the threads of the step shown, and gives a scenario's hint. The session must have a run.
func (s *Session) script(lang i18n.Lang) view.Script {
	var script view.Script
	p, m := s.program, s.run.Now().Machine
	if p.scenario != nil {
		script.Names = append(script.Names, p.scenario.ThreadNames(lang)...)
	}
	if p.keepsOpeningComment() {
		script.Hint = p.scenario.Hint(lang)
	}
	if p.litmus && m.Threads() > 1 {
		script.Hint = lang.T("run.litmus-names", "column", m.Entry(1).Name)
	}
	words := map[string]string{}
	for id := len(script.Names) + 1; id < m.Threads(); id++ {
		name := ""
		switch role := p.roleOf(m, id); {
		case p.litmus:
			name = m.Entry(id).Name
		case role != "":
			if words[role] == "" {
				words[role] = lang.T(role)
			}
			name = words[role]
		}
		script.Names = append(script.Names, name)
	}
	return script
}

// roleOf gives the message that names a thread, if it has one. A student's own functions are never translated.
func (p *Program) roleOf(m *engine.Machine, id int) string {
	if m.Thread(id).Process() == id {
		return "run.role-child"
	}
	if role := "run.role-" + m.Entry(id).Name; p.scenario != nil && i18n.Has(role) {
		return role
	}
	return ""
}

func (h *Host) findScenario(p *Program) {
	if h.ScenarioOf != nil {
		p.scenario = h.ScenarioOf(&p.Document)
	}
}

// Heading names a document for a reader. The topic is empty unless it is a scenario.
func (h *Host) Heading(doc saved.Document, lang i18n.Lang) (topic, title string) {
	program := &Program{Document: doc}
	h.findScenario(program)
	return program.heading(lang)
}

func (p *Program) heading(lang i18n.Lang) (topic, title string) {
	switch {
	case p.scenario != nil:
		return p.scenario.TopicTitle(lang), p.scenario.Title(lang)
	case p.Document.Name == "" || p.Document.Name == saved.DefaultName:
		return "", lang.T("run.own-program")
	default:
		return "", p.Document.Name
	}
}

func (p *Program) about(lang i18n.Lang) string {
	if !p.keepsOpeningComment() {
		return ""
	}
	return p.scenario.About(lang)
}

// keepsOpeningComment is false for a lesson, which cuts its scenario's story and hint to set a task of its own.
func (p *Program) keepsOpeningComment() bool {
	return p.scenario != nil && strings.HasPrefix(p.Document.Source, p.scenario.OpeningComment())
}
