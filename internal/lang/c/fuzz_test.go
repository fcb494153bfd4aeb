package c

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"molinete/internal/isa"
	"molinete/internal/lang/c/library"
	"molinete/internal/lang/c/source"
)

// checkCode holds a program to what the engine takes on trust.
func checkCode(t testing.TB, p *isa.Program) {
	t.Helper()
	limits := map[isa.Op]int{isa.Call: len(p.Funcs), isa.Sys: len(p.Externals), isa.ThreadLocal: len(p.ThreadLocals)}
	for _, f := range p.Funcs {
		limits[isa.Alloca], limits[isa.Jump], limits[isa.JumpIf], limits[isa.JumpIfNot] = len(f.Locals), len(f.Code), len(f.Code), len(f.Code)
		if len(f.Info) != len(f.Code) || f.Code[len(f.Code)-1].Op != isa.Return || f.Params > f.Regs {
			t.Fatalf("%s is malformed\n%s", f.Name, dump(p))
		}
		for pc, in := range f.Code {
			registers := append(in.Operands(nil), in.Args...)
			if in.Writes() {
				registers = append(registers, in.Dst)
			}
			limit, limited := limits[in.Op]
			bad := limited && (in.Imm < 0 || in.Imm >= int64(limit)) || f.Info[pc].Statement >= len(p.Statements)
			for _, r := range registers {
				bad = bad || r < 0 || int(r) >= f.Regs
			}
			if bad {
				t.Fatalf("instruction %d of %s is malformed\n%s", pc, f.Name, dump(p))
			}
		}
	}
	for _, s := range p.Statements {
		if s.Start > s.End || s.End > len(p.Files[s.Pos.File].Text) {
			t.Fatalf("a statement is outside its file: %+v", s)
		}
	}
}

func checkAnySource(t *testing.T, source string) {
	t.Helper()
	program, diagnostics := compileText(source, Options{Optimise: true})
	if checkContract(t, program, diagnostics); program != nil {
		checkCode(t, program)
	}
	for _, d := range diagnostics {
		if d.Fix != nil {
			d.Fix.Apply(source)
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, c := range errorCases(f) {
		f.Add(string(c.Data))
	}
	for _, source := range samplePrograms(f) {
		f.Add(source)
	}
	f.Fuzz(checkAnySource)
}

// The guard on the preprocessor must refuse whatever would make the parser take too long or too much memory.
func FuzzMacros(f *testing.F) {
	f.Add("P(a) a##a", "D(a) P(a)", "E D", "E(D(D(x)))")
	f.Add("Q(a, ...) #a, ##__VA_ARGS__", "R(rest...) Q(rest __VA_OPT__(,) __VA_ARGS__)", "N __LINE__", "R(R(N, 1))")
	f.Add("A B B B", "B C C C", "C (x +", "\n#if defined A && __has_include(<stdio.h>)\nA\n#elif C 1)\n#endif\n")
	f.Add("S *", "T __attri ## bute__((a(", "U _Pragma(\"once\") \\ \n;", "int S T 1))) y U\n#pragma pack(push, 1)\n#include \"main.c\"\n")
	f.Fuzz(func(t *testing.T, first, second, third, use string) {
		checkAnySource(t, "#define "+first+"\n#define "+second+"\n#define "+third+"\n"+inMain(use+";"))
	})
}

func FuzzAssembly(f *testing.F) {
	f.Add("lock; xchgl %0, %1", "+m", "=a")
	f.Add("lock\n cmpxchg %[b], (%0)\n sete %%al", "=r", "+q")
	f.Add("movb $1, x(%%rip); btsl %1, %0 # note", "=m", "=@ccc")
	f.Fuzz(func(t *testing.T, template, first, second string) {
		checkAnySource(t, inMain(fmt.Sprintf(`asm(%q : %q(x), [b] %q(p) : "0"(1));`, template, first, second)))
	})
}

func FuzzLiteral(f *testing.F) {
	for _, literal := range []string{`"\x41\101\u00f1\q"`, `L"ñ"`, `'\''`, `'ab'`, "0x1p-2f", "18446744073709551615u", "0b1LL", "1e"} {
		f.Add(literal)
	}
	f.Fuzz(func(t *testing.T, literal string) { checkAnySource(t, inMain("x = sizeof "+literal+";")) })
}

func FuzzFormat(f *testing.F) {
	f.Add("%-*.*lld %% %[a-z] %*s %hhn %Lf %", true)
	f.Fuzz(func(t *testing.T, format string, scans bool) {
		conversions, _ := library.Conversions(format, scans)
		for _, conversion := range conversions {
			if !strings.Contains(format, conversion.Text) || conversion.Text[0] != '%' {
				t.Errorf("%q is no conversion of %q", conversion.Text, format)
			}
		}
	})
}

func FuzzDecode(f *testing.F) {
	for _, raw := range []string{"\xef\xbb\xbfa\r\n", "\xff\xfea\x00\n\x00", "\x00a\x00\r", "a\xf1o \x93x\x94", "\r\ufeff\n", "/\u200b/ '\u00a0\\ \u2028\n\"\u00a0"} {
		f.Add([]byte(raw))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		text := Decode(raw)
		if !utf8.ValidString(text) || strings.Contains(text, "\r") || !strings.ContainsAny(text, `"'`) && strings.ContainsAny(text, "\u00a0\ufeff") {
			t.Errorf("%q is not clean", text)
		}
		if again := Decode([]byte(text)); again != text && !strings.Contains(text, "\x00") {
			t.Errorf("decoding %q again gives %q", text, again)
		}
	})
}

func FuzzDirectives(f *testing.F) {
	f.Add("#define N (-0x10L) /* a\nb */\n # include \"a.h\"\n#include <\n#define F(x) 1\\\n")
	f.Fuzz(func(t *testing.T, text string) {
		for _, constant := range Constants(text) {
			if _, err := strconv.ParseInt(constant.Value, 10, 64); err != nil || constant.Name == "" || constant.Line < 1 {
				t.Errorf("a bad constant: %+v", constant)
			}
		}
		for _, name := range source.Includes(source.Clean(text)) {
			if name == "" || strings.Contains(name, `"`) {
				t.Errorf("a bad include: %q", name)
			}
		}
	})
}
