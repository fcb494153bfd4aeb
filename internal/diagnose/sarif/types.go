package sarif

// The parts of the schema that are used. Its levels are the severities of findings.

import "molinete/internal/diagnose/finding"

type log struct {
	Schema  string `json:"$schema"`
	Version string `json:"version"`
	Runs    []run  `json:"runs"`
}

type run struct {
	Tool struct {
		Driver driver `json:"driver"`
	} `json:"tool"`
	Invocations []invocation `json:"invocations"`
	Language    string       `json:"language"`
	ColumnKind  string       `json:"columnKind"`
	Results     []result     `json:"results"`
}

type driver struct {
	Name    string `json:"name"`
	Version string `json:"version"`
	Rules   []rule `json:"rules"`
}

type rule struct {
	ID    string `json:"id"`
	Short text   `json:"shortDescription"`
	Full  text   `json:"fullDescription"`
	Help  text   `json:"help"`
}

type text struct {
	Text string `json:"text"`
}

type invocation struct {
	Successful    bool           `json:"executionSuccessful"`
	Notifications []notification `json:"toolExecutionNotifications,omitempty"`
}

type notification struct {
	Level   finding.Severity `json:"level"`
	Message text             `json:"message"`
}

type result struct {
	RuleID    string           `json:"ruleId"`
	RuleIndex int              `json:"ruleIndex"`
	Level     finding.Severity `json:"level"`
	Message   text             `json:"message"`
	Locations []location       `json:"locations"`
	Related   []location       `json:"relatedLocations,omitempty"`
	CodeFlows []codeFlow       `json:"codeFlows,omitempty"`
	Fixes     []fix            `json:"fixes,omitempty"`
}

type location struct {
	ID       int `json:"id,omitempty"`
	Physical struct {
		Artifact artifact `json:"artifactLocation"`
		Region   region   `json:"region"`
	} `json:"physicalLocation"`
	Message text `json:"message,omitzero"`
}

type artifact struct {
	URI string `json:"uri"`
}

type region struct {
	StartLine   int `json:"startLine"`
	StartColumn int `json:"startColumn,omitempty"`
	EndColumn   int `json:"endColumn,omitempty"`
}

type codeFlow struct {
	Threads []threadFlow `json:"threadFlows"`
}

type threadFlow struct {
	ID        string     `json:"id"`
	Locations []flowStep `json:"locations"`
}

type flowStep struct {
	Location   location `json:"location"`
	Order      int      `json:"executionOrder"`
	Importance string   `json:"importance"`
}

type fix struct {
	Description text     `json:"description"`
	Changes     []change `json:"artifactChanges"`
}

type change struct {
	Artifact     artifact      `json:"artifactLocation"`
	Replacements []replacement `json:"replacements"`
}

type replacement struct {
	Deleted  region `json:"deletedRegion"`
	Inserted text   `json:"insertedContent"`
}
