package fix

import (
	"slices"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
)

// Call is the call of a function, or the use of a macro, as it is written.
type Call struct {
	outline.Span // from its name to its closing bracket
	Name         string
	Args         []outline.Span
	In           *Statement
}

// Calls lists the calls among some tokens.
func (s *Source) Calls(span outline.Span) (calls []Call) {
	for i := span.First; i < span.End; i++ {
		if !s.IsWord(i) || !s.Is(i+1, "(") || s.Tokens[i].Declared || s.Is(i, "if", "while", "for", "switch", "return", "sizeof") {
			continue
		}
		closer := s.Tokens[i+1].Closer
		call := Call{Span: outline.Span{First: i, End: closer + 1}, Name: s.Text(i), In: s.Tokens[i].In}
		for from := i + 2; from < closer; from = s.Until(from, ",") + 1 {
			call.Args = append(call.Args, outline.Span{First: from, End: s.Until(from, ",")})
		}
		calls = append(calls, call)
	}
	return calls
}

// CallsTo lists every call of a function.
func (s *Source) CallsTo(name string) []Call {
	return slices.DeleteFunc(s.Calls(outline.Span{End: len(s.Tokens)}), func(c Call) bool { return c.Name != name || c.In == nil })
}

// CallAt gives the call of a function that the statement at a place makes, itself or through a macro.
func (s *Source) CallAt(pos isa.Pos, name string) (Call, bool) {
	in := s.Statement(pos)
	calls := slices.DeleteFunc(s.Calls(in.Span), func(c Call) bool { return c.In != in })
	for _, c := range calls {
		if c.Name == name && c.End > s.Token(pos) {
			return c, true
		}
	}
	for _, c := range calls {
		if macro := s.Definition(c.Name); macro != nil && macro.Kind == outline.Macro {
			if inner := slices.DeleteFunc(s.Calls(macro.Span), func(c Call) bool { return c.Name != name }); len(inner) == 1 {
				return inner[0], true
			}
		}
	}
	return Call{}, false
}

// Sync is a statement that does nothing but use a lock, a semaphore or a condition, directly or through a wrapper.
type Sync struct {
	Call
	Role    engine.Role
	Builtin string
	Object  string // as it is written, without spaces
}

// SyncOf reads a statement as a Sync. The Role is RoleOther if it is none.
func (s *Source) SyncOf(statement *Statement) Sync {
	if statement == nil || statement.Kind != outline.Expression {
		return Sync{}
	}
	calls := s.Calls(statement.Span)
	if len(calls) == 0 && s.IsWord(statement.First) && statement.End-statement.First <= 2 { // a macro with no parameters
		calls = []Call{{Span: outline.Span{First: statement.First, End: statement.First + 1}, Name: s.Text(statement.First), In: statement}}
	}
	for _, c := range calls {
		if found := s.syncBy(c, 2); found.Role != engine.RoleOther {
			return found
		}
	}
	return Sync{}
}

func (s *Source) syncBy(c Call, depth int) Sync {
	object := ""
	if len(c.Args) > 0 {
		object = strings.ReplaceAll(s.Code(c.Args[0]), " ", "")
	}
	definition := s.Definition(c.Name)
	if definition == nil {
		builtin := sys.Library[c.Name]
		if builtin == nil || !slices.Contains([]engine.Role{engine.RoleAcquire, engine.RoleRelease, engine.RoleWait, engine.RoleSignal}, builtin.Role) {
			return Sync{}
		}
		return Sync{c, builtin.Role, c.Name, object}
	}
	var inner []Sync
	for _, call := range s.Calls(outline.Span{First: definition.Head.End, End: definition.End}) {
		if depth > 0 {
			if found := s.syncBy(call, depth-1); found.Role != engine.RoleOther {
				inner = append(inner, found)
			}
		}
	}
	if len(inner) != 1 {
		return Sync{}
	}
	if object == "" {
		object = inner[0].Object
	}
	return Sync{c, inner[0].Role, inner[0].Builtin, object}
}

// Syncs lists the statements with a role inside one, or with nil, in the whole program. An empty object matches any.
func (s *Source) Syncs(within *Statement, role engine.Role, object string) (found []Sync) {
	statements := Inside(within)
	if within == nil {
		statements = s.Statements()
	}
	for _, statement := range statements {
		if sync := s.SyncOf(statement); sync.Role == role && (object == "" || sync.Object == object) {
			found = append(found, sync)
		}
	}
	return found
}

// Root is the name of the variable or field in the way that an object is written: forks for &forks[i], and lock for &q->lock.
func Root(object string) string {
	for depth, i := 0, len(object)-1; i >= 0 && (depth > 0 || object[i] == ']' || object[i] == ')'); i-- {
		switch object[i] {
		case ']':
			depth++
		case '[':
			depth--
		}
		object = object[:i]
	}
	return object[strings.LastIndexAny(object, "&*.>( ")+1:]
}

// Lock is how to take and free a lock, each as a whole statement.
type Lock struct {
	Take, Free string
	Name       string
	declare    string // its declaration, if it is new
}

var releases = map[string]string{
	"pthread_mutex_lock": "pthread_mutex_unlock", "pthread_mutex_trylock": "pthread_mutex_unlock", "sem_wait": "sem_post",
	"pthread_spin_lock": "pthread_spin_unlock", "mtx_lock": "mtx_unlock",
	"pthread_rwlock_rdlock": "pthread_rwlock_unlock", "pthread_rwlock_wrlock": "pthread_rwlock_unlock",
}

// LockBy spells a lock with the built-in that takes it and a pointer to it.
func LockBy(builtin, pointer string) Lock {
	if releases[builtin] == "" {
		builtin = "pthread_mutex_lock"
	}
	return Lock{Take: builtin + "(" + pointer + ");", Free: releases[builtin] + "(" + pointer + ");", Name: strings.TrimPrefix(pointer, "&")}
}

// LockAs spells a lock as the statement that takes it does, and as the program frees it.
func (s *Source) LockAs(take *Statement) (Lock, bool) {
	sync := s.SyncOf(take)
	if sync.Role != engine.RoleAcquire {
		for _, c := range s.Calls(take.Span) { // as in if (pthread_mutex_lock(&m) != 0)
			if c.In == take && releases[c.Name] != "" && len(c.Args) > 0 {
				return LockBy(c.Name, s.Code(c.Args[0])), true
			}
		}
		return Lock{}, false
	}
	lock := LockBy(sync.Builtin, sync.Object)
	lock.Take = s.copy(sync.Span) + ";"
	for _, free := range slices.Concat(s.Syncs(Function(take), engine.RoleRelease, sync.Object), s.Syncs(nil, engine.RoleRelease, sync.Object)) {
		if (free.Name == free.Builtin) == (sync.Name == sync.Builtin) {
			lock.Free = s.copy(free.Span) + ";"
			break
		}
	}
	return lock, true
}

// NewLock is a mutex that is yet to be declared, named after what it guards.
func (s *Source) NewLock(variable string) Lock {
	name := s.fresh(Root(variable) + "_mutex")
	lock := LockBy("pthread_mutex_lock", "&"+name)
	lock.declare = "pthread_mutex_t " + name + " = PTHREAD_MUTEX_INITIALIZER;"
	return lock
}

// Leaves reports whether control never goes on to what follows a statement.
func (s *Source) Leaves(statement *Statement) bool {
	builtin := sys.Library[s.Text(statement.First)]
	return statement.Kind == outline.Jump || s.Is(statement.First, "pthread_exit", "thrd_exit", "exit") ||
		builtin != nil && builtin.Exits&(engine.EndsThread|engine.EndsProcess) != 0
}
