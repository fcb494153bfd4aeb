package proc

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

// The options of waitid, and the statuses that are not an end.
const (
	noHang        = 1
	alsoStopped   = 2
	alsoEnded     = 4
	alsoContinued = 8
	leaveWaitable = 1 << 24

	stoppedMark     = 0x7f
	continuedStatus = 0xffff
)

var waiting = engine.Library{
	"wait": waiter(func(c *engine.Call) waitRequest { return waitRequest{c, -1, 0, alsoEnded} }),
	"waitpid": waiter(func(c *engine.Call) waitRequest {
		return waitRequest{c, c.Int(0), 1, c.Int(2)&^leaveWaitable | alsoEnded}
	}),
	"__waitid": waiter(func(c *engine.Call) waitRequest { return waitRequest{c, c.Int(0), 1, c.Int(2)} }),
}

type waitRequest struct {
	c         *engine.Call
	who       int
	statusArg int
	options   int
}

func waiter(request func(*engine.Call) waitRequest) *engine.Builtin {
	return &engine.Builtin{
		Fence:  true,
		Do:     func(c *engine.Call) { request(c).do() },
		Waits:  func(c *engine.Call) (engine.Wait, bool) { return request(c).waits() },
		DryRun: func(c *engine.Call) { request(c).dryRun() },
		Breaks: engine.ByCancel | engine.BySignal | engine.Restarts,
	}
}

func (r waitRequest) selects(p *process) bool {
	switch {
	case r.who == -1:
		return true
	case r.who == 0:
		return p.group == load(r.c, r.c.Thread.Process()).group
	case r.who < 0:
		return pid(p.group) == -r.who
	default:
		return pid(p.id) == r.who
	}
}

// find gives the oldest child that has something to report, as Linux does, and the others that the call is for.
func (r waitRequest) find() (ready *process, others []int) {
	for _, id := range r.c.Machine.Record(abi.Own(r.c, childrenRecord)) {
		if r.who > 0 && pid(int(id)) != r.who {
			continue
		}
		switch p := load(r.c, int(id)); {
		case !r.selects(p), p.stage == zombie && r.options&alsoEnded == 0:
		case p.stage == zombie,
			p.news != 0 && p.stage == stopped && r.options&alsoStopped != 0,
			p.news != 0 && p.stage == running && r.options&alsoContinued != 0:
			return p, nil
		default:
			others = append(others, p.id)
		}
	}
	return nil, others
}

func (r waitRequest) waits() (engine.Wait, bool) {
	_, others := r.find()
	if len(others) == 1 {
		return engine.Wait{Kind: engine.OnProcess, Thread: others[0]}, r.options&noHang == 0
	}
	return engine.Wait{Kind: engine.OnChild}, len(others) > 0 && r.options&noHang == 0
}

func (r waitRequest) storeStatus(child *process) {
	if r.c.Arg(r.statusArg) != 0 {
		abi.Field(0).Store(r.c, r.c.Pointer(r.statusArg), child.news-1)
	}
}

func (r waitRequest) dryRun() {
	if child, _ := r.find(); child != nil {
		r.storeStatus(child)
	}
}

func (r waitRequest) do() {
	c := r.c
	child, others := r.find()
	if child == nil {
		c.Note(engine.Polled)
		if abi.Noted(c); len(others) == 0 {
			abi.Fail(c, abi.ECHILD)
		}
		return
	}
	r.storeStatus(child)
	c.ReturnInt(pid(child.id))
	if r.options&leaveWaitable != 0 {
		abi.Noted(c)
		return
	}
	if child.stage == zombie {
		c.Emit(engine.Event{Kind: engine.EventJoin, Other: child.id})
		child.reap()
		return
	}
	abi.Noted(c)
	child.news = 0
	child.save()
}
