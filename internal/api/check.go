package api

import (
	"context"
	"net/http"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/check"
	"molinete/internal/jobs"
	"molinete/internal/session/saved"
)

// question is the body of every check route: a saved run, whose moves are ignored, and what is asked about it.
type question struct {
	saved.Document
	Properties []string `json:"properties"`
	Without    []string `json:"without"`
	FullSize   bool     `json:"full_size"`
	Outcome    string   `json:"outcome"`
	Outputs    bool     `json:"outputs"`
	Prints     *string  `json:"prints"`
	Label      string   `json:"label"`
	RunSeed    uint64   `json:"run_seed"`
}

// readQuestion reads the body, and makes the check that it asks for.
func readQuestion(r *http.Request) (question, jobs.Request, error) {
	var q question
	if err := readJSON(r, &q); err != nil {
		return q, jobs.Request{}, err
	}
	if q.Source == "" {
		return q, jobs.Request{}, apierr.New(apierr.BadRequest, "run.no-source")
	}
	request := jobs.Request{Job: jobs.Job{Spec: q.Spec(), Outputs: q.Outputs, Prints: q.Prints}, Owner: visit.Of(r).Browser}
	err := q.Validate()
	if err == nil && len(q.Properties) > 0 {
		request.Job.Properties, err = check.ParseProperties(q.Properties...)
	}
	if err == nil && len(q.Without) > 0 {
		request.Job.Without, err = check.ParseShortcuts(q.Without...)
	}
	return q, request, apierr.Refused(err)
}

// checkProgram answers with the report of check -json.
func (s *Server) checkProgram(r *http.Request) (any, error) {
	_, request, err := readQuestion(r)
	if err != nil {
		return nil, err
	}
	if request.Job.Depth = jobs.Fixes; request.Job.Properties != nil {
		request.Job.Depth = jobs.Findings
	}
	result, err := s.checks.Run(r.Context(), request)
	if err = checkFailure(r, result, err); err != nil {
		return nil, err
	}
	return result.Report(langOf(r)), nil
}

// searching serves a request that waits for the check pool. Its context also ends when the server stops.
func (s *Server) searching(handle handler) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		ctx, cancel := context.WithCancel(r.Context())
		defer cancel()
		defer context.AfterFunc(s.closing, cancel)()
		return s.orStopping(handle(w, r.WithContext(ctx)))
	}
}

// orStopping blames a failure on the server's stopping, if it is.
func (s *Server) orStopping(err error) error {
	if err != nil && s.closing.Err() != nil {
		return apierr.New(apierr.Unavailable, "checking.stopping")
	}
	return err
}

// checkFailure gives the error for a job that has no answer, or nil.
func checkFailure(r *http.Request, result *jobs.Result, err error) error {
	if err == nil && result != nil && result.Refusal != nil {
		return apierr.New(apierr.BadSource, "run.bad-source", "cause", result.Refusal[langOf(r)])
	}
	return err
}
