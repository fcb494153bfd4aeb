package c

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

const savedSource = "#include <stdio.h>\n#define TWICE(x) \\\n    (2 * (x))\nint año = 2;\nint main(void) {\n    printf(\"señal %d\\n\", TWICE(año));\n}\n"

func inUTF16(text string, bigEndian bool) string {
	var raw []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			raw = append(raw, byte(unit>>8), byte(unit))
		} else {
			raw = append(raw, byte(unit), byte(unit>>8))
		}
	}
	return string(raw)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	windows, _ := charmap.Windows1252.NewEncoder().String(savedSource)
	for name, raw := range map[string]string{
		"BOM":              "\ufeff" + savedSource,
		"CRLF":             strings.ReplaceAll(savedSource, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(savedSource, "\n", "\r"),
		"no final newline": strings.TrimSpace(savedSource),
		"from a PDF":       strings.Replace(strings.ReplaceAll(savedSource, " ", "\u00a0"), "l\u00a0%", "l %", 1),
		"spaces after \\":  strings.Replace(savedSource, "\\\n", "\\ \t\u00a0\r\n", 1),
		"split accents":    strings.Replace(savedSource, "año", "an\u0303o", 1),
		"Windows-1252":     windows,
		"UTF-16":           inUTF16("\ufeff"+savedSource, false),
		"UTF-16 BE":        inUTF16("\ufeff"+savedSource, true),
		"UTF-16, no BOM":   inUTF16(savedSource, false),
	} {
		if !strings.HasPrefix(name, "UTF-16") {
			mustCompile(t, raw, Options{})
		}
		if got := runInEngine(t, mustCompile(t, Decode([]byte(raw)), Options{})); got.output != "señal 4\n" {
			t.Errorf("%s: the output is %q", name, got.output)
		}
	}
}

// Each status is gcc's, and then that of the release that wrote saved runs of format 1.
func TestTextIsReadAsGCCReadsIt(t *testing.T) {
	for body, want := range map[string][2]int{
		"return sizeof \"1\u00a0000\";":                              {7, 6},
		"return sizeof \"\\\"\u200b\f\"\u00a0+\u200b '\"' - '\"';":   {6, 3},
		"/* ' */ return\u00a0L'\u00a0'; // \"":                       {160, 32},
		"x = 1; // a \u2028 x = 2;\nreturn\u2028x;":                  {1, 2},
		"x = 1; // a \\ \nx = 2;\nreturn x;":                         {1, 2},
		"const int a = 0; return _Generic(a, int: 1, const int: 2);": {1, 2},
		"return __builtin_types_compatible_p(const int, int);":       {1, 0},
		"\n#define S(a) #a\n#define T(a) S(a)\nreturn *T(__LINE__);": {'6', '_'},
	} {
		for i, options := range []Options{{}, {Format1: true}} {
			source := options.Clean(inMain(body)) // as the editor and a saved run have it
			if got := runInEngine(t, mustCompile(t, source, options)).status; got != want[i] || options.Clean(source) != source {
				t.Errorf("%q with %+v gives %d, want %d", body, options, got, want[i])
			}
		}
	}
}

func TestConstantsAndIncludes(t *testing.T) {
	const text = `#include <stdio.h>
#include "a.h"
#ifndef N
#  define N 5 // seats
#endif
/* #define HIDDEN 1
#include "hidden.h" */
#define LOW (-0x10L)
#define SUM N + 1
#define F(x) 1
#define N 6
#include "dir/b.h"
#include "a.h"`
	if got, want := Constants(text), []Constant{{Name: "N", Value: "5", Line: 4}, {Name: "LOW", Value: "-16", Line: 8}}; !slices.Equal(got, want) {
		t.Errorf("the constants are %v, want %v", got, want)
	}
	if got, want := source.Includes(text), []string{"a.h", "dir/b.h"}; !slices.Equal(got, want) {
		t.Errorf("the includes are %v, want %v", got, want)
	}
}

func TestDefinesOverrideWithoutMovingLines(t *testing.T) {
	const source = "#define A \\\n 1\n#ifndef B\n#define B 2\n#endif\nint main(void) { return A + B + C + __LINE__; }"
	program := mustCompile(t, source, Options{Defines: map[string]string{"A": "10", "B": "20", "C": "30"}})
	if got := runInEngine(t, program).status; got != 66 || program.Files[0].Text != source {
		t.Errorf("the status is %d, and the text %q", got, program.Files[0].Text)
	}
	for name, value := range map[string]string{"A B": "1", "": "1", "A": "1\n#error", "B": "/*"} {
		if _, diagnostics := compileText(source, Options{Defines: map[string]string{name: value}}); diagnostics[0].Message.ID != "c.bad-define" {
			t.Errorf("-D %q=%q gives %v", name, value, diagnostics[0].Message)
		}
	}
}

func TestSeveralFiles(t *testing.T) {
	files := []isa.File{
		{Name: "lab/main.c", Text: "#include \"inc/queue.h\"\nstatic int own = 1;\nint main(void) { shared = 4; return put((item){ 2 }) + own + twice(stored); }"},
		{Name: "lab/queue.c", Text: "#include \"inc/queue.h\"\n#include \"inc/queue.h\"\n#include \"part.c\"\nstatic int own = 10;\nint put(item i) { return i.n + own + shared; }"},
		{Name: "queue.h", Text: "#pragma once\ntypedef struct { int n; } item;\nint shared;\nextern int stored;\nint put(item);\ninline int twice(int n) { return 2 * n; }"},
		{Name: "lab/part.c", Text: "int stored = 50;"},
	}
	program, diagnostics := Compile(files, Options{})
	if len(diagnostics) > 0 {
		t.Fatal(diagnostics[0].Text(i18n.English))
	}
	if got := runInEngine(t, program).status; got != 117 {
		t.Errorf("the status is %d", got)
	}
	files[2].Text += "\nint clash = 1;"
	_, diagnostics = Compile(files, Options{})
	if got, want := diagnostics[0].Text(i18n.English), "queue.h:7:5: clash is also defined in queue.h."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

const describedSource = `#include <assert.h>
#include <molinete.h>
#include <pthread.h>
#include <stdio.h>
char tag; long total = 3; const int limit = 2;
typedef pthread_mutex_t lock; lock locks[2];
_Alignas(64) struct node { struct node *next; volatile int flag[2]; } head;
void unused(void) { cs_enter(0); }
int main(void) {
    static int calls;
    for (int i = 0; i < limit; i++)
        head.flag[i] += i;
    assert(total == 3);
    printf("%d %s\n", calls, "x");
}`

func TestGlobalsAreDescribed(t *testing.T) {
	p := mustCompile(t, describedSource, Options{})
	type fact struct {
		name             string
		offset           uint64
		readOnly, scoped bool
	}
	var got []fact
	for _, g := range p.Globals {
		if !g.Hidden {
			got = append(got, fact{g.Name, g.Address - p.Globals[0].Address, g.ReadOnly, g.Scoped})
		}
	}
	want := []fact{{"tag", 0, false, false}, {"total", 8, false, false}, {"limit", 16, true, false}, {"locks", 24, false, false},
		{"head", 128, false, false}, {"calls", 144, false, true}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if lock := p.Globals[3].Type.Elem; lock.Kind != isa.KindOpaque || lock.Name != "pthread_mutex_t" || lock.Size != 40 {
		t.Errorf("a lock is %+v", lock)
	}
	if node := p.Globals[4].Type; node.Name != "struct node" || node.Fields[0].Type.Elem != node {
		t.Errorf("a node is %+v", node)
	}
	if p.Has(isa.Excludes) || !p.Calls("__assert_fail") || len(p.ThreadLocals) > 0 {
		t.Errorf("the program has %v and %v", p.Externals, p.ThreadLocals)
	}
}

func TestInstructionsAreTiedToTheSource(t *testing.T) {
	p := mustCompile(t, describedSource, Options{})
	main := p.Funcs[slices.IndexFunc(p.Funcs, func(f *isa.Func) bool { return f.Name == "main" })]
	type step struct {
		line            int
		text, statement string
		flags           isa.Flags
		inert           uint32
	}
	var got []step
	var stops []int
	for pc, in := range main.Code {
		info := main.Info[pc]
		if in.Flags&isa.StartsLine != 0 {
			stops = append(stops, info.Pos.Line)
		}
		if info.Text != "" && info.Pos.Line > 11 {
			s := p.Statements[info.Statement]
			got = append(got, step{info.Pos.Line, info.Text, describedSource[s.Start:s.End], in.Flags &^ isa.StartsLine, in.Inert})
		}
	}
	const add, check, print = "head.flag[i] += i;", "assert(total == 3);", `printf("%d %s\n", calls, "x");`
	want := []step{
		{12, "head.flag[i]", add, 0, 0}, // the indexing, which can fault
		{12, "head.flag[i]", add, isa.Volatile, 0}, {12, "+ i", add, isa.Shown, 0}, {12, "head.flag[i]", add, isa.Volatile, 0},
		{13, "total", check, 0, 0}, {13, "assert(total == 3)", check, 0, 0},
		{14, "calls", print, 0, 0}, {14, strings.TrimSuffix(print, ";"), print, 0, 1 << 1},
	}
	if !reflect.DeepEqual(got, want) || !slices.Equal(stops, []int{11, 11, 12, 13, 14}) {
		t.Errorf("got %v with stops at %v, want %v", got, stops, want)
	}
}

func TestWhatIsAtomic(t *testing.T) {
	for statement, want := range map[string]string{
		`x++;`:                               "load i32|store i32",
		`x; (void)x; x * 0;`:                 "load i32|load i32|load i32",
		`a++;`:                               "update i32 seq_cst",
		`a = a + 1;`:                         "load i32 seq_cst|store i32 seq_cst",
		`a *= 2;`:                            "load i32 seq_cst|compareswap i32 seq_cst",
		`asm("incl %0" : "+m"(x));`:          "load i32|store i32",
		`asm("lock; incl %0" : "+m"(x));`:    "update i32 seq_cst",
		`asm("xchg %0,%1":"+m"(x),"+r"(n));`: "update i32 seq_cst",
		`asm("" ::: "memory");`:              "barrier",
		`mfence(); test_and_set(&x);`:        "fence seq_cst|update i32 seq_cst",
		`__sync_lock_release(&x);`:           "store i32 release",
		`atomic_load_explicit(&a, memory_order_consume); atomic_thread_fence(memory_order_release);`: "load i32 acquire|fence release",
	} {
		program := mustCompile(t, "#include <stdatomic.h>\n#include <molinete.h>\nint x; atomic_int a; int main(int n) {"+statement+"}", Options{})
		var got []string
		for line := range strings.Lines(dump(program)) {
			words := slices.DeleteFunc(strings.Fields(strings.Split(line, ";")[0]), func(word string) bool {
				return !slices.Contains(strings.Fields("load store update compareswap fence barrier i32 seq_cst acquire release"), word)
			})
			if len(words) > 0 && words[0] != "i32" {
				got = append(got, strings.Join(words, " "))
			}
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%s gives %v, want %s", statement, got, want)
		}
	}
}

func TestOperandsGoFromLeftToRight(t *testing.T) {
	const source = `
int g = 1, a[3];
int set(int n) { g = n; return n; }
int digits(int x, int y, int z) { return 100 * x + 10 * y + z; }
int main(void) {
    int i = 0, *p = a;
    if (digits(i, ++i, i++) != 11 || i + (i = 5) != 7) return 1;
    if (g + set(2) != 3 || (g += set(5)) != 7 || !(g > set(6))) return 2;
    *p = *(p = a + 1) + 8;
    a[g - 4] = set(4);
    return a[0] != 8 || a[2] != 4;
}`
	for _, optimise := range []bool{false, true} {
		if got := runInEngine(t, mustCompile(t, source, Options{Optimise: optimise})).status; got != 0 {
			t.Errorf("optimise %t: check %d fails", optimise, got)
		}
	}
}

func TestCompilingAtOnceGivesOneProgram(t *testing.T) {
	source := samplePrograms(t)["records.c"]
	dumps := make([]string, 8)
	var group sync.WaitGroup
	for i := range dumps {
		group.Go(func() {
			if program, _ := compileText(source, Options{Optimise: true}); program != nil {
				dumps[i] = dump(program)
			}
		})
	}
	if group.Wait(); dumps[0] == "" || len(slices.Compact(dumps)) != 1 {
		t.Error("the programs differ")
	}
}

func BenchmarkCompile(b *testing.B) {
	source := samplePrograms(b)["threads.c"]
	for b.Loop() {
		mustCompile(b, source, Options{})
	}
}
