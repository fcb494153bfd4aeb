package api

// The routes behind the Check tab. Each answers in lines of JSON as its work goes on, and stops when its client leaves.

import (
	"context"
	"encoding/json"
	"net/http"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/checkview"
	"molinete/internal/api/meter"
	"molinete/internal/course"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
)

// line is one line of a stream. It has one field set, and the last line has Done or Error.
type line struct {
	Status *checkview.Status `json:"status,omitempty"`
	Column *checkview.Column `json:"column,omitempty"`
	Result any               `json:"result,omitempty"`
	Done   bool              `json:"done,omitempty"`
	Error  *apierr.Body      `json:"error,omitempty"`
}

// A stream is one request to such a route.
type stream struct {
	server   *Server
	w        http.ResponseWriter
	r        *http.Request
	question question
	request  jobs.Request
	begun    bool
}

// streaming makes a handler of work that sends lines. A failure before the first line is an ordinary error.
func (s *Server) streaming(work func(context.Context, *stream) error) handler {
	return s.searching(func(w http.ResponseWriter, r *http.Request) (err error) {
		out := &stream{server: s, w: w, r: r}
		if out.question, out.request, err = readQuestion(r); err != nil {
			return err
		}
		switch err = s.orStopping(work(r.Context(), out)); {
		case err == nil:
			out.send(line{Done: true})
		case !out.begun:
			return err
		default:
			out.send(line{Error: apierr.Explain(err).In(langOf(r))})
		}
		return nil
	})
}

// send ignores a failed write, which ends the request's context.
func (s *stream) send(l line) {
	if !s.begun {
		s.begun = true
		s.w.Header().Set("Content-Type", "application/x-ndjson")
		s.w.Header().Set("Cache-Control", "no-store")
		s.w.Header().Set("X-Accel-Buffering", "no") // or nginx holds the lines back
	}
	control := http.NewResponseController(s.w)
	_ = control.SetWriteDeadline(time.Now().Add(meter.WriteTimeout))
	if json.NewEncoder(s.w).Encode(l) == nil && control.Flush() == nil {
		_ = control.SetWriteDeadline(time.Time{})
	}
}

func checkTable(ctx context.Context, s *stream) error {
	var sizes jobs.Sizes
	if !s.question.FullSize {
		sizes = course.SmallerSizes(s.question.Document)
	}
	var last *jobs.Result
	err := s.server.checks.Table(ctx, s.request, sizes, func(column jobs.Column) {
		if column.Status != nil {
			s.send(line{Status: &checkview.Status{Model: column.Model, Status: *column.Status}})
		} else if last = column.Result; last.Refusal == nil {
			s.send(line{Column: checkview.ColumnOf(column, langOf(s.r))})
		}
	})
	return checkFailure(s.r, last, err)
}

// oneJob makes the work of a route that runs a job of one kind, and sends a view of its result.
func oneJob(kind jobs.Kind, view func(*jobs.Result, i18n.Lang) any) func(context.Context, *stream) error {
	return func(ctx context.Context, s *stream) error {
		request := s.request
		request.Job.Kind, request.Job.Outcome, request.Job.Seed = kind, s.question.Outcome, s.question.RunSeed
		request.Job.Label = s.question.Label
		request.Watch = func(status jobs.Status) { s.send(line{Status: &checkview.Status{Status: status}}) }
		result, err := s.server.checks.Run(ctx, request)
		if err = checkFailure(s.r, result, err); err == nil {
			s.send(line{Result: view(result, langOf(s.r))})
		}
		return err
	}
}

// checkTally sends the runs of each attempt as it ends, and stops short of the full budget: they are only a sample.
func checkTally(ctx context.Context, s *stream) error {
	request := s.request
	request.Job.Kind = jobs.Tally
	request.Watch = func(status jobs.Status) { s.send(line{Status: &checkview.Status{Status: status}}) }
	for _, level := range []jobs.Level{jobs.Brief, jobs.Longer} {
		result, err := s.server.checks.Attempt(ctx, request, level)
		if err = checkFailure(s.r, result, err); err != nil {
			return err
		}
		if s.send(line{Result: checkview.Tally(result.Tally)}); !result.CutShort {
			break
		}
	}
	return nil
}
