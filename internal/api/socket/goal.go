package socket

import (
	"context"
	"net/http"
	"sync"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/engine"
	"molinete/internal/grade"
)

// judgeTime bounds the judging of a run that is still being made. A submission is given far longer.
const judgeTime = 250 * time.Millisecond

// judging lets the whole server judge one such run at a time, so that this never takes more than a core from stepping.
var judging = make(chan struct{}, 1)

// goal is the "break it" that a socket's run is held against.
type goal struct {
	task  grade.Challenge
	start func() (*engine.Machine, error)
}

func (c *client) goalOf(task grade.Challenge) *goal {
	if task.Kind != grade.Break {
		return nil
	}
	return &goal{task, sync.OnceValues(task.Yielding(c.server.Sessions.Turns.GiveWay).Boot)}
}

func (c *client) judgeTrial(r *http.Request, assignment string) error {
	in, err := c.teachersScope(r.Context(), visit.Of(r).TeacherToken, "assignment", assignment)
	c.goal = c.goalOf(in.Assignment.Task)
	return err
}

// judgeCommand says whether the run, as it stands, meets the goal. It has no result when the server is too busy to
// judge, since the client's next step waits for it.
func judgeCommand(ctx context.Context, c *client, _ []byte) (any, error) {
	if c.goal == nil {
		return nil, apierr.New(apierr.BadRequest, "classroom.no-goal")
	}
	select {
	case judging <- struct{}{}:
		defer func() { <-judging }()
	default:
		return nil, nil
	}
	work, err := c.session.Document()
	if err != nil {
		return nil, err
	}
	start, err := c.goal.start()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, judgeTime)
	defer cancel()
	return classroom.OutcomeOfResult(c.goal.task.JudgeRun(ctx, start, work), c.lang), nil
}
