package session

import (
	"strconv"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/session/saved"
)

// SmallerSizes gives the sizes that a document's scenario names for the weaker models, where they are below its own.
func SmallerSizes(doc saved.Document) jobs.Sizes {
	program := Program{Document: doc}
	if program.findScenario(); program.scenario == nil {
		return nil
	}
	sizes := jobs.Sizes{}
	buffer := Constant{jobs.BufferSize, strconv.Itoa(doc.Machine.WithDefaults().Buffer)}
	constants := append([]Constant{buffer}, program.Analysis(i18n.English).Constants...)
	for _, model := range hw.Models {
		sizes[model] = map[string]string{}
		for _, constant := range constants {
			if size := program.scenario.Sizes[string(model)][constant.Name]; below(size, constant.Value) {
				sizes[model][constant.Name] = size
			}
		}
	}
	return sizes
}

func below(a, b string) bool {
	x, errX := strconv.ParseInt(a, 0, 64)
	y, errY := strconv.ParseInt(b, 0, 64)
	return errX == nil && errY == nil && x < y
}
