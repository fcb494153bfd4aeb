package session

// A watcher is sent no backlog. It is told that the session has changed, and when it is ready it takes one frame
// that shows how things stand then. So a slow one sees fewer frames, and holds nobody up.

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"molinete/internal/i18n"
	"molinete/internal/session/view"
)

// MaxFramesPerSecond is the most that one watcher is given.
const MaxFramesPerSecond = 30

const (
	frameInterval = time.Second / MaxFramesPerSecond
	maxPosted     = 64
	// A playing run whose frames are costly gets fewer: each is followed by a rest this many times as long.
	restPerWork = 9
	wakeRetry   = 500 * time.Millisecond
)

// Watcher is one reader of a session. One goroutine calls Serve, and one at a time Answer; any may Post.
type Watcher struct {
	session *Session
	lang    i18n.Lang
	send    func(batch []any) error
	posted  chan any
	wake    chan struct{} // for Serve
	// stale is set while a frame is due. While answering is set, Answer will send it, so Serve is not woken.
	stale, answering atomic.Bool

	// sending is held from when a batch is taken until it has been sent. It guards the rest of this group.
	sending sync.Mutex
	pace    *rate.Limiter
	// restUntil puts off the next frame after one that was costly, or could not be made.
	restUntil time.Time

	// What it has been given, guarded by the session's lock.
	program *Program
	moves   int // how many of those it has are still the run's
	printed int // the step up to which the output that it has is still the run's
	chips   view.SeenChips
	notice  *i18n.Message
	// The last view and controls are kept only for changesOnly.
	changesOnly bool
	view        *view.Encoded
	controls    Controls
}

// Watch adds a watcher, whose first frame has everything. Close it when it is done with.
//
// Its function is given one batch at a time: a *Frame if the session has changed, and then the messages posted.
func (s *Session) Watch(lang i18n.Lang, send func(batch []any) error) *Watcher {
	w := &Watcher{
		session: s, lang: lang, send: send, wake: make(chan struct{}, 1), posted: make(chan any, maxPosted),
		pace: rate.NewLimiter(MaxFramesPerSecond, 1),
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.watchers = append(s.watchers, w)
	w.invalidate(0)
	return w
}

// SendChanges has each view after the first sent as its changes from the one before.
func (w *Watcher) SendChanges() {
	w.session.mu.Lock()
	defer w.session.mu.Unlock()
	w.changesOnly = true
}

// Close takes the watcher off its session.
func (w *Watcher) Close() {
	w.session.mu.Lock()
	defer w.session.mu.Unlock()
	w.session.watchers = slices.DeleteFunc(w.session.watchers, func(other *Watcher) bool { return other == w })
}

// invalidate notes a change, through which that many leading moves have stayed as they were.
func (w *Watcher) invalidate(unchanged int) {
	w.moves, w.printed = min(w.moves, unchanged), min(w.printed, unchanged)
	if w.session.program == nil {
		return
	}
	if w.stale.Store(true); !w.answering.Load() {
		w.signal()
	}
}

func (w *Watcher) signal() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// Post queues a message for this watcher alone, such as a reply. It arrives after the frame of every change made
// before it. While the queue is full, Post waits.
func (w *Watcher) Post(ctx context.Context, message any) error {
	select {
	case w.posted <- message:
		w.signal()
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Serve sends batches until that fails or the context ends.
func (w *Watcher) Serve(ctx context.Context) (err error) {
	for err == nil {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-w.wake:
			err = w.sendWhenDue(ctx)
		}
	}
	return err
}

func (w *Watcher) sendWhenDue(ctx context.Context) error {
	w.sending.Lock()
	defer w.sending.Unlock()
	// The posts are counted first, so that none can go ahead of the frame that it should follow.
	if posts := len(w.posted); !w.stale.Load() {
		return w.sendBatch(false, w.takePosts(posts))
	}
	if rest := time.Until(w.restUntil); rest > 0 {
		select {
		case <-ctx.Done():
		case <-time.After(rest):
		}
	}
	if err := w.pace.Wait(ctx); err != nil {
		return err
	}
	return w.sendBatch(true, w.takePosts(len(w.posted)))
}

// Answer carries out a quick command, and posts its reply unless that is nil. If no frame has to be waited for, it sends
// both itself, which spares a step the waking of another goroutine.
func (w *Watcher) Answer(ctx context.Context, command func() (reply any)) error {
	w.answering.Store(true)
	reply := command()
	w.answering.Store(false)
	if sent, err := w.sendAtOnce(reply); sent {
		return err
	}
	if w.signal(); reply == nil {
		return nil
	}
	return w.Post(ctx, reply)
}

func (w *Watcher) sendAtOnce(reply any) (sent bool, err error) {
	if !w.sending.TryLock() {
		return false, nil
	}
	defer w.sending.Unlock()
	posts, stale := len(w.posted), w.stale.Load()
	if stale && (time.Now().Before(w.restUntil) || !w.pace.Allow()) {
		return false, nil
	}
	batch := w.takePosts(posts)
	if reply != nil {
		batch = append(batch, reply)
	}
	return true, w.sendBatch(stale, batch)
}

func (w *Watcher) takePosts(count int) []any {
	posts := make([]any, count, count+2) // with room for a reply and a frame
	for i := range posts {
		posts[i] = <-w.posted
	}
	return posts
}

// sendBatch does without a frame that cannot be made. Another is then due, which says if the run was dropped.
func (w *Watcher) sendBatch(withFrame bool, batch []any) error {
	var frame *Frame
	if withFrame && w.session.locked(func() (err error) { frame, err = w.frame(); return err }) == nil {
		batch = slices.Insert(batch, 0, any(frame))
	}
	if len(batch) == 0 {
		return nil
	}
	return w.send(batch)
}
