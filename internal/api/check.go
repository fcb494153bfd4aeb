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
	FullSize   bool     `json:"full_size"`
	Outcome    string   `json:"outcome"`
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
	request := jobs.Request{Job: jobs.Job{Spec: q.Spec()}, Owner: visit.Of(r).Browser}
	err := q.Validate()
	if err == nil && len(q.Properties) > 0 {
		request.Job.Properties, err = check.ParseProperties(q.Properties...)
	}
	return q, request, apierr.Refused(err)
}

// checkProgram answers with the report of check -json.
func (s *Server) checkProgram(w http.ResponseWriter, r *http.Request) error {
	_, request, err := readQuestion(r)
	if err != nil {
		return err
	}
	ctx, cancel := s.untilClosing(r)
	defer cancel()
	result, err := s.checks.Run(ctx, request)
	if err = s.checkFailure(r, result, err); err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, result.Report(langOf(r)))
}

// untilClosing gives a context that ends with the request, or sooner if the server is stopping.
func (s *Server) untilClosing(r *http.Request) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(r.Context())
	stop := context.AfterFunc(s.closing, cancel)
	return ctx, func() { stop(); cancel() }
}

// checkFailure gives the error for a job that has no answer, or nil.
func (s *Server) checkFailure(r *http.Request, result *jobs.Result, err error) error {
	switch {
	case err != nil && s.closing.Err() != nil:
		return apierr.New(apierr.Unavailable, "checking.stopping")
	case err == nil && result != nil && result.Refusal != nil:
		return apierr.New(apierr.BadSource, "run.bad-source", "cause", result.Refusal[langOf(r)])
	default:
		return err
	}
}
