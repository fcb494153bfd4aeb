package socket

import (
	"context"
	"errors"
	"net/http"
	"time"

	"molinete/internal/api/apierr"
	"molinete/internal/api/visit"
	"molinete/internal/classroom/live"
	"molinete/internal/store"
)

// A tab in a live session: its roster, and the commands that share out control.

// rosterInterval keeps a crowd that comes in at once from being told of each other one by one.
const rosterInterval = 300 * time.Millisecond

// enterRoom tells a tab that comes back to a session which has ended, so that it stops trying.
func (c *client) enterRoom(r *http.Request, id string) (err error) {
	c.member, err = c.server.Rooms.Enter(id, visit.Of(r).Person())
	if errors.Is(err, store.ErrNotFound) {
		c.watching = true
		c.feeds = append(c.feeds, func(ctx context.Context) {
			_ = c.watcher.Post(ctx, live.Roster{Type: "live", Ended: true})
			<-ctx.Done()
		})
		return nil
	} else if err != nil {
		return err
	}
	c.session, c.feeds, c.undo = c.member.Session, append(c.feeds, c.feedRoster), append(c.undo, c.member.Leave)
	return nil
}

func (c *client) feedRoster(ctx context.Context) {
	changed, stop := c.member.Listen()
	defer stop()
	for awaits(ctx, changed) && c.watcher.Post(ctx, c.member.Roster()) == nil && awaits(ctx, time.After(rosterInterval)) {
	}
}

type roomArgs struct {
	Name, Member string
	Thread       int
}

func inRoom(do func(context.Context, *client, roomArgs) error) commandSpec {
	return commandSpec{needs: inTheRoom, do: taking(func(ctx context.Context, c *client, args roomArgs) (any, error) {
		if c.member == nil {
			return nil, apierr.New(apierr.BadRequest, "live.not-live")
		}
		return nil, do(ctx, c, args)
	})}
}

func endLive(ctx context.Context, c *client, _ roomArgs) error {
	class, err := c.member.End(ctx)
	c.server.School.News.Tell(class)
	return err
}
