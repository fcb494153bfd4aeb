package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"molinete/internal/course/catalog"
	"molinete/internal/i18n"
)

func scenariosCommand(_ context.Context, c *console, args []string) (int, error) {
	flags := newFlags("scenarios")
	asJSON := flags.Bool("json", false, "cli.flag-json")
	w, err := c.parse(flags, args)
	if err != nil {
		return 0, err
	}
	if len(w.files) > 0 {
		return 0, i18n.M("cli.extra-word", "word", w.files[0], "command", flags.Name())
	}
	if *asJSON {
		return exitOK, writeJSON(c.stdout, listScenarios(c.lang))
	}
	var topic catalog.Topic
	for _, s := range catalog.All() {
		if s.Topic != topic {
			topic = s.Topic
			fmt.Fprintln(c.stdout, topic.Title(c.lang))
		}
		fmt.Fprintf(c.stdout, "  %-24s %s\n", s.Name, s.Title(c.lang))
	}
	return exitOK, nil
}

type scenarioJSON struct {
	Name  string        `json:"name"`
	Title string        `json:"title"`
	Topic catalog.Topic `json:"topic"`
}

func listScenarios(lang i18n.Lang) []scenarioJSON {
	var list []scenarioJSON
	for _, s := range catalog.All() {
		list = append(list, scenarioJSON{s.Name, s.Title(lang), s.Topic})
	}
	return list
}

func writeJSON(to io.Writer, value any) error {
	encoder := json.NewEncoder(to)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
