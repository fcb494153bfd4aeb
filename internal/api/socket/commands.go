package socket

import (
	"context"
	"iter"
	"maps"

	"molinete/internal/lang/c"
	"molinete/internal/session"
	"molinete/internal/session/saved"
)

// A command carries out one message of a WebSocket, and gives the result for its reply. The next message waits for
// it, so one that takes long should start a goroutine, which reports with the watcher's Post.
type command func(ctx context.Context, c *client, message []byte) (any, error)

// permission is what a command needs in a session that is shared or watched.
type permission int

const (
	control   permission = iota // of the whole run
	ownThread                   // the thread that it names, or control
	inTheRoom                   // a live session's room decides
	none
)

type commandSpec struct {
	do    command
	needs permission
	// quick commands, which are most of what a lab sends, write their own frame and reply.
	quick bool
}

// commands is every message that a WebSocket takes, by its "type". docs/api.md describes them.
var commands = map[string]commandSpec{
	"open":     {do: taking(openCommand)},
	"trace":    {do: taking(traceCommand)},
	"analyse":  {do: taking(analyseCommand), needs: none},
	"decode":   {do: taking(decodeFileCommand), needs: none},
	"timeline": {do: timelineCommand, needs: none},
	"scene":    {do: taking(sceneCommand)},
	"controls": {do: driving((*session.Session).SetControls)},
	"step":     {do: driving(stepCommand), needs: ownThread, quick: true},
	"drain":    {do: driving(func(s *session.Session, a moveArgs) error { return s.Drain(a.Thread, a.Entry) }), needs: ownThread, quick: true},
	"stop":     {do: driving(func(s *session.Session, a moveArgs) error { return s.Stop(a.Thread) }), needs: ownThread, quick: true},
	"next":     {do: driving(func(s *session.Session, a struct{ Prefer int }) error { return s.Next(a.Prefer) }), quick: true},
	"signal":   {do: driving(func(s *session.Session, a struct{ Number int }) error { return s.Signal(a.Number) })},
	"seek":     {do: driving(func(s *session.Session, a struct{ Step int }) error { return s.Seek(a.Step) }), quick: true},
	"back":     {do: bare((*session.Session).Back), quick: true},
	"restart":  {do: bare((*session.Session).Restart), quick: true},
	"play":     {do: bare((*session.Session).Play)},
	"pause":    {do: bare((*session.Session).Pause)},
	"finish":   {do: bare((*session.Session).Finish)},
	"judge":    {do: judgeCommand},

	"live-name":   inRoom(func(_ context.Context, c *client, a roomArgs) error { return c.member.Rename(a.Name) }),
	"live-give":   inRoom(func(_ context.Context, c *client, a roomArgs) error { return c.member.HandOver(a.Member) }),
	"live-thread": inRoom(func(_ context.Context, c *client, a roomArgs) error { return c.member.GiveThread(a.Member, a.Thread) }),
	"live-deal":   inRoom(func(_ context.Context, c *client, _ roomArgs) error { return c.member.DealThreads() }),
	"live-end":    inRoom(endLive),
}

// CommandNames lists the types of message that a socket takes.
func CommandNames() iter.Seq[string] { return maps.Keys(commands) }

// taking makes a command whose arguments are the other fields of its message.
func taking[Args any](do func(context.Context, *client, Args) (any, error)) command {
	return func(ctx context.Context, c *client, message []byte) (any, error) {
		var args Args
		if err := decodeCommand(message, &args); err != nil {
			return nil, err
		}
		return do(ctx, c, args)
	}
}

// driving makes a command that acts on the session and has no result.
func driving[Args any](do func(*session.Session, Args) error) command {
	return taking(func(_ context.Context, c *client, args Args) (any, error) { return nil, do(c.session, args) })
}

func bare(do func(*session.Session) error) command {
	return func(_ context.Context, c *client, _ []byte) (any, error) { return nil, do(c.session) }
}

type documentArgs struct {
	Document saved.Document
	Controls session.Controls // for open
	Exact    bool             // for trace
}

func openCommand(ctx context.Context, c *client, args documentArgs) (any, error) {
	if err := c.session.SetControls(args.Controls); err != nil {
		return nil, err
	}
	return nil, c.session.Open(ctx, args.Document)
}

// traceCommand opens moves that were found with nobody watching, ready to be played from their start.
func traceCommand(ctx context.Context, c *client, args documentArgs) (any, error) {
	return nil, c.session.OpenTrace(ctx, args.Document, args.Exact)
}

func analyseCommand(_ context.Context, c *client, args documentArgs) (any, error) {
	program, _, err := c.server.Sessions.Compile(args.Document)
	if err != nil {
		return nil, err
	}
	return program.Analysis(c.lang), nil
}

func decodeFileCommand(_ context.Context, _ *client, args struct{ Bytes []byte }) (any, error) {
	return c.Decode(args.Bytes), nil
}

func sceneCommand(ctx context.Context, c *client, args struct{ Spec string }) (any, error) {
	return nil, c.session.ChooseScene(ctx, args.Spec)
}

func timelineCommand(_ context.Context, c *client, _ []byte) (any, error) {
	return c.session.Timeline(c.lang)
}

type moveArgs struct {
	Thread, Entry int
	Choice        *int
}

func stepCommand(s *session.Session, args moveArgs) error {
	if args.Choice != nil {
		return s.Choose(args.Thread, *args.Choice)
	}
	return s.Step(args.Thread)
}
