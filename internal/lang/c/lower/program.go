// Package lower links typed units and turns what they can reach into an [isa.Program].
//
// Linking and lowering are one walk: a function is lowered when something that was lowered names it, and a file of
// the library is asked for when a name is defined nowhere else.
package lower

import (
	"maps"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/library"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

// The limits on a compiled program.
const (
	maxInstructions = 1 << 19
	maxInitialBytes = 16 << 20
	maxRegisters    = 1 << 14
)

// Library supplies the names that the user's files do not define.
type Library interface {
	// Definition gives the function or variable that a C file of the library defines, or nil.
	Definition(name string) *tree.Symbol
	// Import gives a header's declaration of a function, or nil.
	Import(name string) *tree.Symbol
	// Traits describes a built-in.
	Traits(builtin string) isa.Traits
}

type linker struct {
	library Library
	program *isa.Program
	exports map[string]*tree.Symbol // what the user's files define for one another
	funcs   map[*tree.Symbol]int
	thunks  map[string]*tree.Symbol // one symbol for each built-in, whichever unit declared it
	globals map[*tree.Symbol]int    // indexes into Globals or ThreadLocals
	types   map[typeKey]*isa.Type
	pending []func()

	nextAddress  uint64
	instructions int
	initialBytes int64
}

// Program links the user's units, of which there is at least one.
func Program(units []*tree.Unit, rules *tree.Rules, lib Library) (program *isa.Program, problem *diag.Diagnostic) {
	l := &linker{
		library: lib, program: &isa.Program{}, exports: map[string]*tree.Symbol{}, funcs: map[*tree.Symbol]int{},
		thunks: map[string]*tree.Symbol{}, globals: map[*tree.Symbol]int{}, types: map[typeKey]*isa.Type{},
		nextAddress: firstAddress,
	}
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *diag.Diagnostic:
			program, problem = nil, failure
		default:
			panic(failure)
		}
	}()
	for _, unit := range units {
		l.export(unit)
	}
	main := l.exports["main"]
	if main == nil || main.Storage != tree.Code {
		return nil, noMain(units[0])
	}
	for _, unit := range units {
		l.placeVariables(unit)
	}
	l.start(main)
	l.rules(rules)
	for len(l.pending) > 0 {
		next := l.pending[0]
		l.pending = l.pending[1:]
		next()
	}
	heedRedirection(l.program)
	return l.program, nil
}

func noMain(unit *tree.Unit) *diag.Diagnostic {
	for _, name := range slices.Sorted(maps.Keys(unit.Exports)) {
		if symbol := unit.Exports[name]; symbol.Body != nil && diag.Distance([]rune(strings.ToLower(name)), []rune("main")) <= 1 {
			problem := unit.Source.Error(symbol.At.Start, i18n.M("c.did-you-mean", "problem", i18n.M("c.no-main"), "likely", "main"))
			file, offset := unit.Source.Locate(symbol.At.Start)
			problem.Fix = diag.Change(file.Edit(offset, name, "main"))
			return problem
		}
	}
	return unit.Source.Root.Error(0, i18n.M("c.no-main"))
}

func fail(unit *tree.Unit, at tree.Span, message i18n.Message) {
	panic(unit.Source.Error(at.Start, message))
}

// export merges variables that several files declare with no initialiser, as a shared header does.
func (l *linker) export(unit *tree.Unit) {
	for _, symbol := range unit.Statics {
		if !symbol.External || !symbol.Defined {
			continue
		}
		switch prior := l.exports[symbol.Name]; {
		case prior == nil:
			l.exports[symbol.Name] = symbol
		case prior.Inline && symbol.Inline:
		case prior.Storage != symbol.Storage || prior.Storage == tree.Code || prior.Initialised && symbol.Initialised:
			file, _ := prior.Unit.Source.Locate(prior.At.Start)
			fail(unit, symbol.At, i18n.M("c.defined-twice", "name", symbol.Name, "file", file.Name))
		case symbol.Initialised || !prior.Initialised && symbol.Type.Size() > prior.Type.Size():
			l.exports[symbol.Name] = symbol
		}
	}
}

// resolve finds the definition that a use of a symbol means. A function that comes back with no body is a built-in.
// The library's own calls stay in the library, so a user's function of the same name cannot break them.
func (l *linker) resolve(symbol *tree.Symbol, at tree.Span) *tree.Symbol {
	fromLibrary := symbol.Unit.Source.Root.IsLibrary()
	if symbol.Defined && (!symbol.External || fromLibrary) {
		return symbol
	}
	found := l.exports[symbol.Name]
	if found == nil || fromLibrary || symbol.Library && found.Storage != symbol.Storage {
		found = l.fromLibrary(symbol, at)
	}
	if found == nil || found.Storage != symbol.Storage {
		fail(symbol.Unit, at, i18n.M("c.undefined", "name", symbol.Name))
	}
	return found
}

func (l *linker) fromLibrary(symbol *tree.Symbol, at tree.Span) *tree.Symbol {
	if refusal, refused := library.Refusal(symbol.Name); refused {
		fail(symbol.Unit, at, refusal)
	}
	if symbol.Storage == tree.Code && !symbol.Library {
		if symbol = l.library.Import(symbol.Name); symbol == nil {
			return nil
		}
	}
	if defined := l.library.Definition(symbol.Name); defined != nil || symbol.Storage != tree.Code {
		return defined
	}
	if l.thunks[symbol.Name] == nil {
		l.thunks[symbol.Name] = symbol
	}
	return l.thunks[symbol.Name]
}

// function gives the index of a resolved function. A built-in gets a function that calls it.
func (l *linker) function(symbol *tree.Symbol) int {
	index, known := l.funcs[symbol]
	if !known {
		var code *isa.Func
		index, code = l.newFunc(symbol.Name)
		l.funcs[symbol] = index
		l.pending = append(l.pending, func() { l.newBuilder(code, symbol).build() })
	}
	return index
}

func (l *linker) newFunc(name string) (int, *isa.Func) {
	code := &isa.Func{Name: name, Library: true}
	l.program.Funcs = append(l.program.Funcs, code)
	return len(l.program.Funcs) - 1, code
}

func (l *linker) external(name string) int {
	index := slices.Index(l.program.Externals, name)
	if index < 0 {
		index = len(l.program.Externals)
		l.program.Externals = append(l.program.Externals, name)
		l.program.Traits = append(l.program.Traits, l.library.Traits(name))
	}
	return index
}

// start makes the entry, __start(argc, argv), which does exit(main(argc, argv)) at main's closing brace.
func (l *linker) start(main *tree.Symbol) {
	var code *isa.Func
	l.program.Entry, code = l.newFunc("__start")
	b := l.newBuilder(code, main)
	end := main.Body.Body.At.End
	b.moveTo(tree.Span{Start: end - 1, End: end})
	code.Pos, code.EndLine, code.Params = b.info.Pos, b.info.Pos.Line, 2
	args := []isa.Reg{b.newReg(), b.newReg()}
	if len(main.Type.Params) > len(args) { // the environment is empty, so the null that ends argv will do for it
		args = append(args, b.produce(isa.Instr{Op: isa.Offset, A: args[1], B: args[0], Imm: 8}, "envp"))
	}
	exit := &tree.Symbol{
		Name: "exit", Storage: tree.Code, Library: true, Unit: main.Unit,
		Type: &tree.Type{Kind: tree.KindFunction, Elem: tree.Void, Params: []*tree.Type{tree.Int}},
	}
	status := b.produce(isa.Instr{Op: isa.Call, Imm: int64(l.function(main)), Args: args}, "main()")
	b.callResolved(l.fromLibrary(exit, main.At), []isa.Reg{status}, 0, isa.NoReg, "exit()")
	b.emit(isa.Instr{Op: isa.Return, A: isa.NoReg}, "")
	b.finish()
}
