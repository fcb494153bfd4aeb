// Package sema works out the names and types of a parsed unit, and builds its typed tree.
//
// It accepts what gcc accepts, warning where gcc would, and stops at the first error: the ones after it are mostly
// its echoes. The parser's own type checker is not used, because on an error it gives only text and no tree, and a
// beginner's message needs the scopes and types around the mistake.
package sema

import (
	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

// Limits that keep the work in proportion to the source.
const (
	maxWarnings     = 50
	maxDepth        = 2 * source.MaxChain // of an expression
	maxVariables    = 4096                // in one function
	maxLabels       = 1024                // in one function
	maxTypeParts    = 256
	maxInitialisers = 1 << 20 // in one unit
	maxAlignment    = 1 << 16
)

// Environment is what a unit may learn from beyond itself.
type Environment interface {
	// Yield lets more urgent work go first.
	Yield()
	// Declared maps the library's names to their headers.
	Declared() map[string]string
	// Import gives the library's declaration of a function whose header was not included, or nil.
	Import(name string) *tree.Symbol
	// UserDefines reports whether one of the user's files defines a function of that name.
	UserDefines(name string) bool
}

type checker struct {
	env       Environment
	source    *source.Unit
	macros    map[string]*cc.Macro
	unit      *tree.Unit
	linked    map[string]*tree.Symbol // names with linkage, whatever scope declared them
	implicit  map[*tree.Symbol]bool   // functions that were called before they were declared
	literals  map[string]*tree.Symbol
	macroUses map[int]int // from the offset of a macro's use to its end
	scope     *scope
	fn        *function

	regions     *regions                     // nil in a program with no rules
	expressions map[string]cc.ExpressionNode // of the rules, by the names of their functions
	inRule      *ruleScope

	diagnostics  []diag.Diagnostic
	returned     *tree.Expr // the value of the last return statement
	depth        int
	initialisers int
	lastWritten  int // where the last statement that the user wrote starts
}

// stop is the panic that abandons a unit at its first error.
type stop struct{}

// Check gives a nil unit exactly when the last diagnostic is an error.
func Check(text *source.Unit, ast *cc.AST, env Environment, rules *Rules) (unit *tree.Unit, diagnostics []diag.Diagnostic) {
	c := &checker{
		env: env, source: text, macros: ast.Macros, scope: &scope{}, fn: &function{},
		unit:   &tree.Unit{Source: text, Exports: map[string]*tree.Symbol{}},
		linked: map[string]*tree.Symbol{}, implicit: map[*tree.Symbol]bool{},
		literals: map[string]*tree.Symbol{}, macroUses: map[int]int{},
	}
	defer func() {
		if failure := recover(); failure != nil && failure != (stop{}) {
			panic(failure)
		}
		diagnostics = c.diagnostics
	}()
	rules.join(c)
	// The first declaration is the one that the parser demands of the prelude.
	for list := ast.TranslationUnit.TranslationUnit; list != nil; list = list.TranslationUnit {
		switch n := list.ExternalDeclaration; n.Case {
		case cc.ExternalDeclarationFuncDef:
			env.Yield()
			aside := c.setsAside(n.FunctionDefinition)
			if !aside {
				c.functionDefinition(n.FunctionDefinition)
			}
		case cc.ExternalDeclarationDecl:
			c.declaration(n.Declaration)
		case cc.ExternalDeclarationAsmStmt:
			c.unsupported(&n.AsmStatement.Asm.Token)
		}
	}
	c.completeTentatives()
	return c.unit, nil
}

// DefinedFunctions adds the names of the functions that the user defines in a unit.
func DefinedFunctions(text *source.Unit, ast *cc.AST, names map[string]bool) {
	for list := ast.TranslationUnit; list != nil; list = list.TranslationUnit {
		if definition := list.ExternalDeclaration.FunctionDefinition; definition != nil {
			name := definition.Declarator.NameTok()
			if file, _ := text.Locate(name.Position().Offset); !file.IsLibrary() {
				names[name.SrcStr()] = true
			}
		}
	}
}

func (c *checker) fail(at tree.Span, message i18n.Message) { c.failWith(at, message, nil) }

func (c *checker) failWith(at tree.Span, message i18n.Message, fix *diag.Fix) {
	problem := c.source.Error(at.Start, message)
	problem.Fix = fix
	c.diagnostics = append(c.diagnostics, *problem)
	panic(stop{})
}

func (c *checker) unsupported(token *cc.Token) {
	c.fail(c.span(token), i18n.M("c.unsupported", "name", token.SrcStr()))
}

func (c *checker) warn(at tree.Span, message i18n.Message) { c.warnWith(at, message, nil) }

func (c *checker) warnWith(at tree.Span, message i18n.Message, fix *diag.Fix) {
	if len(c.diagnostics) >= maxWarnings || c.inLibrary(at) && !c.source.Root.IsLibrary() {
		return
	}
	warning := c.source.Error(at.Start, message)
	warning.Warning, warning.Fix = true, fix
	c.diagnostics = append(c.diagnostics, *warning)
}

func (c *checker) inLibrary(at tree.Span) bool {
	file, _ := c.source.Locate(at.Start)
	return file.IsLibrary()
}

// fix makes the fix that replaces a span with a text. Code from a macro cannot be fixed where it is used.
func (c *checker) fix(at tree.Span, text string) *diag.Fix {
	file, offset := c.source.Locate(at.Start)
	old := c.source.Text[at.Start:at.End]
	if _, fromMacro := c.macroUses[at.Start]; fromMacro || old != c.written(at) {
		return nil
	}
	return diag.Change(file.Edit(offset, old, text))
}
