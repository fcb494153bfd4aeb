package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"time"

	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

const (
	stepInterval  = 200 * time.Millisecond
	boardInterval = time.Second
)

func (t *trial) seatStudent(ctx context.Context, number int) error {
	browser, err := t.class.Join(ctx, fmt.Sprint("Student ", number), string(i18n.Languages[number%len(i18n.Languages)]))
	if err != nil {
		return err
	}
	t.browsers = append(t.browsers, browser)
	all := catalog.All()
	doc := course.Document(all[number%len(all)])
	if number%4 == 0 {
		doc.Machine.Model = hw.TSO
	}
	socket, err := browser.Connect(ctx, "")
	if err != nil {
		return err
	}
	t.actors = append(t.actors, t.stepper(socket, doc, uint64(number)))
	return socket.Ask(lab.Command{"type": "open", "document": doc})
}

// stepper steps a thread at random, and goes back one time in ten. Each command is timed from when it was due, so one
// that is slow also counts against those that it delays.
func (t *trial) stepper(socket *lab.Socket, doc saved.Document, seed uint64) func(context.Context) error {
	return func(ctx context.Context) error {
		random := rand.New(rand.NewPCG(seed, 1))
		var planned []lab.Command
		for due := time.Now().Add(time.Duration(random.Int64N(int64(stepInterval)))); sleep(ctx, time.Until(due)); due = due.Add(stepInterval) {
			command := lab.Command{"type": "next", "prefer": random.IntN(6)}
			if len(planned) > 0 {
				command, planned = planned[0], planned[1:]
			} else if random.IntN(10) == 0 {
				command = lab.Command{"type": "back"}
			}
			err := socket.Ask(command)
			if refusal, ok := errors.AsType[*lab.CommandError](err); ok && refusal.Code == "bad_request" && command["type"] == "next" {
				planned = startAgain(doc, random)
			} else if err != nil {
				return fmt.Errorf("%s in %s: %w", command["type"], doc.Scenario, err)
			}
			if t.measuring.Load() {
				t.steps.add(time.Since(due))
			}
		}
		return nil
	}
}

// startAgain is what a student does when a run has ended: restart it afresh, or one time in four open it again, of
// which half are after an edit.
func startAgain(doc saved.Document, random *rand.Rand) []lab.Command {
	switch random.IntN(8) {
	case 0:
		doc.Source += fmt.Sprintln("//", random.Uint64())
		fallthrough
	case 1:
		return []lab.Command{{"type": "open", "document": doc}}
	default:
		return []lab.Command{{"type": "restart"}, {"type": "restart"}}
	}
}

func (t *trial) watchDashboard(ctx context.Context) error {
	for sleep(ctx, boardInterval) {
		began := time.Now()
		if _, err := t.class.Teacher.Get(ctx, "/api/v1/classes/"+t.class.ID+"/board"); err != nil {
			return fmt.Errorf("the dashboard: %w", err)
		}
		t.boards.add(time.Since(began))
	}
	return nil
}

// goLive has the teacher step the philosophers, and the followers watch in a second tab.
func (t *trial) goLive(ctx context.Context) error {
	philosophers, _ := catalog.Find("philosophers")
	doc := course.Document(philosophers)
	id, err := t.class.Teacher.Create(ctx, "/api/v1/live", doc)
	if err != nil {
		return err
	}
	host, err := t.class.Teacher.Connect(ctx, "live="+id)
	if err != nil {
		return err
	}
	t.actors = append(t.actors, t.stepper(host, doc, 0))
	for _, browser := range t.browsers[:t.followers] {
		socket, err := browser.Connect(ctx, "live="+id)
		if err != nil {
			return err
		}
		t.actors = append(t.actors, func(context.Context) error { return t.follow(socket) })
	}
	return nil
}

func (t *trial) follow(socket *lab.Socket) error {
	for {
		if err := socket.NextFrame(); err != nil {
			return fmt.Errorf("following: %w", err)
		}
		if t.measuring.Load() {
			t.followedFrames.Add(1)
		}
	}
}
