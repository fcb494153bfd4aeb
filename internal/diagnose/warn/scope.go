package warn

// A variable of an inner block that is used after the block has ended. The machine keeps it until its function returns,
// as gcc mostly does, so that is no fault.

import (
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// scope is a variable in one call of its function.
type scope struct {
	*isa.Local
	fn    *isa.Func
	owner *thread
	depth int
}

func (r *run) noteScope(t *engine.Thread, a hw.Addr, fn *isa.Func, local *isa.Local) {
	if fn.Library || local.Pos.Line == 0 || local.Name == "" || local.To >= len(fn.Code)-1 || local.To <= local.From {
		return
	}
	o := r.memory.objects[baseOf(a)]
	if o == nil {
		o = &object{}
		r.memory.objects[baseOf(a)] = o
	}
	o.scope = &scope{local, fn, r.thread(t), t.Depth()}
}

// ended reports whether the owner is outside the block. The variable's initialiser comes before From, and the value of a
// ({ block }) is used after To, so their statements count as inside.
func (s *scope) ended() bool {
	if len(s.owner.frames) < s.depth || s.owner.frames[s.depth-1].fn != s.fn {
		return false
	}
	pc := s.owner.frames[s.depth-1].pc
	inStatementOf := func(other int) bool { return s.fn.Info[pc].Statement == s.fn.Info[other].Statement }
	switch {
	case pc < s.From:
		return s.Unset || !inStatementOf(s.From-1)
	case pc >= s.To:
		return !inStatementOf(s.To - 1)
	default:
		return false
	}
}

func (r *run) checkScope(t *thread, o *object) {
	if o == nil || o.scope == nil || !o.scope.ended() || r.known(OutOfScope, o.scope.Pos) {
		return
	}
	name, pos := o.scope.Name, t.userPos()
	s := warning(OutOfScope, i18n.M("warn.scope", "name", name), i18n.M("warn.scope-detail", "name", name),
		at(o.scope.Pos, "warn.declared-in-block", "name", name), at(pos, "warn.used-after-block", "thread", engine.ThreadName(t.ID())))
	s.moments = []moment{r.now(pos, "warn.no-longer-exists", "name", name)}
	if owner := o.scope.owner; owner != t {
		s.moments = append(s.moments, moment{owner.lastMove, i18n.M("warn.has-left-block", "name", name)})
	}
	r.add(s, name)
}
