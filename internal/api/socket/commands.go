package socket

import (
	"context"
	"iter"
	"maps"

	"molinete/internal/classroom/live"
	"molinete/internal/lang/c"
	"molinete/internal/session"
	"molinete/internal/session/saved"
)

// A command carries out one message of a WebSocket, and gives the result for its reply. The next message waits for
// it, so one that takes long should start a goroutine, which reports with the watcher's Post.
type command func(ctx context.Context, c *client, message []byte) (any, error)

// commands is every message that a WebSocket takes, by its "type". docs/api.md describes them.
var commands = map[string]command{
	"open":     taking(openCommand),
	"trace":    taking(traceCommand),
	"analyse":  taking(analyseCommand),
	"decode":   taking(decodeFileCommand),
	"timeline": func(_ context.Context, c *client, _ []byte) (any, error) { return c.session.Timeline(c.lang) },
	"scene":    taking(sceneCommand),
	"controls": driving((*session.Session).SetControls),
	"step":     driving(stepCommand),
	"drain":    driving(func(s *session.Session, a struct{ Thread, Entry int }) error { return s.Drain(a.Thread, a.Entry) }),
	"stop":     driving(func(s *session.Session, a struct{ Thread int }) error { return s.Stop(a.Thread) }),
	"next":     driving(func(s *session.Session, a struct{ Prefer int }) error { return s.Next(a.Prefer) }),
	"seek":     driving(func(s *session.Session, a struct{ Step int }) error { return s.Seek(a.Step) }),
	"back":     bare((*session.Session).Back),
	"restart":  bare((*session.Session).Restart),
	"play":     bare((*session.Session).Play),
	"pause":    bare((*session.Session).Pause),
	"finish":   bare((*session.Session).Finish),

	"judge":       judgeCommand,
	"live-name":   inRoom(func(m *live.Member, a roomArgs) error { return m.Rename(a.Name) }),
	"live-give":   inRoom(func(m *live.Member, a roomArgs) error { return m.HandOver(a.Member) }),
	"live-thread": inRoom(func(m *live.Member, a roomArgs) error { return m.GiveThread(a.Member, a.Thread) }),
	"live-deal":   inRoom(func(m *live.Member, _ roomArgs) error { return m.DealThreads() }),
	"live-end":    endLiveCommand,
}

// CommandNames lists the types of message that a socket takes.
func CommandNames() iter.Seq[string] { return maps.Keys(commands) }

// steppingCommands are quick, and most of what a lab sends.
var steppingCommands = []string{"step", "drain", "stop", "next", "seek", "back", "restart"}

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
	Controls session.Controls
}

func openCommand(ctx context.Context, c *client, args documentArgs) (any, error) {
	if err := c.session.SetControls(args.Controls); err != nil {
		return nil, err
	}
	return nil, c.session.Open(ctx, args.Document)
}

type traceArgs struct {
	Document saved.Document
	Exact    bool
}

// traceCommand opens moves that were found with nobody watching, ready to be played from their start.
func traceCommand(ctx context.Context, c *client, args traceArgs) (any, error) {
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

type stepArgs struct {
	Thread int
	Choice *int
}

func stepCommand(s *session.Session, args stepArgs) error {
	if args.Choice != nil {
		return s.Choose(args.Thread, *args.Choice)
	}
	return s.Step(args.Thread)
}
