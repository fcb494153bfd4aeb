package main

import (
	"context"
	"errors"
	"fmt"
	"iter"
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
	// The typists are spread evenly among the students.
	types, query := (number+1)*t.typing/100 > number*t.typing/100, ""
	if types {
		query = "assignment=" + t.assignment
	}
	socket, err := t.connect(ctx, browser, query)
	if err != nil {
		return err
	}
	if types {
		t.actors = append(t.actors, t.typist(browser, socket, doc, uint64(number))...)
	} else {
		t.actors = append(t.actors, t.stepper(socket, doc, uint64(number)))
	}
	return socket.Ask(lab.Command{"type": "open", "document": doc})
}

// connect opens a socket as the page does.
func (t *trial) connect(ctx context.Context, browser *lab.Browser, query string) (*lab.Socket, error) {
	if query += "&saves"; !t.wholeFrames {
		query += "&changes"
	}
	return browser.Connect(ctx, query)
}

var (
	back    = lab.Command{"type": "back"}.Encode()
	restart = lab.Command{"type": "restart"}.Encode()
	// nexts are by the thread preferred.
	nexts = func() (all [6][]byte) {
		for thread := range all {
			all[thread] = lab.Command{"type": "next", "prefer": thread}.Encode()
		}
		return all
	}()
)

// stepper steps a thread at random, and goes back one time in ten. Each command is timed from when it was due, so one
// that is slow also counts against those that it delays.
func (t *trial) stepper(socket *lab.Socket, doc saved.Document, seed uint64) func(context.Context) error {
	return func(ctx context.Context) error {
		random := rand.New(rand.NewPCG(seed, 1))
		var planned [][]byte
		for due := range every(ctx, stepInterval, random) {
			command, forward := nexts[random.IntN(len(nexts))], false
			switch {
			case len(planned) > 0:
				command, planned = planned[0], planned[1:]
			case random.IntN(10) == 0:
				command = back
			default:
				forward = true
			}
			err := socket.AskEncoded(command)
			if refusal, ok := errors.AsType[*lab.CommandError](err); ok && refusal.Code == "bad_request" && forward {
				planned = startAgain(doc, random)
			} else if err != nil {
				return fmt.Errorf("%.60s in %s: %w", command, doc.Scenario, err)
			}
			if t.measuring.Load() {
				t.steps.add(time.Since(due))
				t.frameBytes.add(len(socket.Frame))
			}
		}
		return nil
	}
}

// every waits for each of a series of times, from a random start, until the context ends. None is skipped.
func every(ctx context.Context, interval time.Duration, random *rand.Rand) iter.Seq[time.Time] {
	return func(yield func(time.Time) bool) {
		for due := time.Now().Add(time.Duration(random.Int64N(int64(interval)))); ; due = due.Add(interval) {
			if time.Sleep(time.Until(due)); ctx.Err() != nil || !yield(due) {
				return
			}
		}
	}
}

// startAgain is what a student does when a run has ended: restart it afresh, or one time in four open it again, of
// which half are after an edit.
func startAgain(doc saved.Document, random *rand.Rand) [][]byte {
	switch random.IntN(8) {
	case 0:
		doc.Source += fmt.Sprintln("//", random.Uint64())
		fallthrough
	case 1:
		return [][]byte{lab.Command{"type": "open", "document": doc}.Encode()}
	default:
		return [][]byte{restart, restart}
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
	host, err := t.connect(ctx, t.class.Teacher, "live="+id)
	if err != nil {
		return err
	}
	t.actors = append(t.actors, t.stepper(host, doc, 0))
	for _, browser := range t.browsers[:t.followers] {
		socket, err := t.connect(ctx, browser, "live="+id)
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
