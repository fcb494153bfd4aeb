package herd_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/check/herd"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/litmus"
)

var models = []hw.Model{hw.SC, hw.TSO, hw.PSO, hw.Weak}

const storeBuffering = `X86 SB
"Each thread stores, then loads"
{ }
 P0          | P1          ;
 MOV [x],$1  | MOV [y],$1  ;
 MOV EAX,[y] | MOV EAX,[x] ;
exists (0:EAX=0 /\ 1:EAX=0)
`

// In allowed, each model on which the condition can hold is named. The outcomes, if given, are those on sc.
var cases = []struct{ name, text, allowed, outcomes string }{
	{"store buffering", storeBuffering, "tso pso weak", "0:EAX=0; 1:EAX=1; | 0:EAX=1; 1:EAX=0; | 0:EAX=1; 1:EAX=1;"},
	{"as Windows saves it", "\uFEFF" + strings.NewReplacer("\n", "\r\n", " ", "\u00A0").Replace(storeBuffering), "tso pso weak", ""},
	{"fenced", strings.Replace(storeBuffering, " MOV EAX", " MFENCE | LOCK ADD [z],$0 ;\n MOV EAX", 1), "", ""},
	{"message passing", `X86_64 MP
		{ uint64_t data; uint64_t 1:rax; }
		P0 | P1 ; movq $1,(data) | movq (flag),%rax ; movq $1,(flag) | movl (data),%ebx ;
		~exists 1:rax=1 /\ 1:rbx=0`, "pso weak", "1:rax=0; 1:rbx=0; | 1:rax=0; 1:rbx=1; | 1:rax=1; 1:rbx=1;"},
	{"a stale read", `X86 stale {} P0 | P1 ; MOV [d],1 | MOV EAX,[f] ; SFENCE | MOV EBX,[d] ; MOV [f],1 | ;
		exists (1:EAX=1 /\ 1:EBX=0)`, "weak", ""},
	{"more stores than a default buffer holds", `X86 deep {} P0 | P1 ; MOV [x],1 | MOV [y],1 ; MOV [a],1 | MFENCE ;
		MOV [b],1 | MOV EAX,[x] ; MOV [c],1 | ; MOV [d],1 | ; MOV [e],1 | ; MOV EAX,[y] | ;
		exists 0:EAX=0 /\ 1:EAX=0`, "tso pso weak", ""},
	{"a lost update", `X86 inc { x=5 } P0 | P1 ; INC [x] | ADD [x],$2 ; exists not (x=8)`, "sc tso pso weak", "[x]=6; | [x]=7; | [x]=8;"},
	{"locked updates", `X86_64 xadd { 0:rax=2; } P0 | P1 ; lock xaddl %eax,(x) | lock; decl (x) ;
		locations [0:rax] exists x != 1`, "", "0:rax=-1; [x]=1; | 0:rax=0; [x]=1;"},
	{"compare and exchange", `X86 cas { 0:EBX=1; 1:EBX=2; } P0 | P1 ; LOCK CMPXCHG [x],EBX | LOCK CMPXCHG [x],EBX ;
		locations [x;] exists 0:EAX=0 /\ 1:EAX=0`, "", "0:EAX=0; 1:EAX=1; [x]=1; | 0:EAX=2; 1:EAX=0; [x]=2;"},
	{"compare and exchange without a lock", `X86 cas { 0:EBX=1; 1:EBX=2; } P0 | P1 ; CMPXCHG [x],EBX | CMPXCHG [x],EBX ;
		exists 0:EAX=0 /\ 1:EAX=0`, "sc tso pso weak", ""},
	{"a spin loop", `X86 spin {} P0 | P1 ; MOV [d],7 | L: MOV EAX,[f] ; MOV [f],1 | CMP EAX,$0 ; | JE L ; | MOV EBX,[d] ;
		exists 1:EBX=0`, "pso weak", "1:EBX=7;"},
	{"a filter and comments", `(* a (* nested *) note *) X86 filter
		Hash={odd
		{} P0 | P1 ; MOV [d],7 | MOV EAX,[f] ; (* then *) MOV [f],1 | MOV EBX,[d] ;
		filter 1:EAX=1 exists 1:EBX=0 << show 0 >>`, "pso weak", "1:EBX=7;"},
	{"registers", `X86_64 regs { 0:rbx=0x100000002; 0:rdx=0x1200; } P0 ; movl %ebx,%eax ; xchgq %rbx,%rcx ; movb $5,%dl ;
		forall 0:rax=2 /\ 0:rbx=0 /\ (0:rcx=0 => false) /\ 0:rdx=0x1205`, "sc tso pso weak", "0:rax=2; 0:rbx=0; 0:rcx=4294967298; 0:rdx=4613;"},
	{"addresses", `X86 pointer { p=a; a=1; 0:ECX=b; } P0 | P1 ; MOV [b],2 | MOV EAX,[p] ; MOV [p],ECX | MOV EBX,[EAX] ;
		exists 1:EAX=b /\ 1:EBX=0`, "pso weak", "1:EAX=a; 1:EBX=1; | 1:EAX=b; 1:EBX=2;"},
}

func run(tb testing.TB, text string, model hw.Model) (exists bool, outcomes []string) {
	tb.Helper()
	test, problem := litmus.Parse(isa.File{Name: "test.litmus", Text: text})
	if problem != nil {
		tb.Fatal(problem.Text(i18n.English))
	}
	result, err := herd.Run(tb.Context(), test, model, check.Options{Timeout: time.Minute})
	if err != nil || !result.Complete {
		tb.Fatalf("on %s: %v, %+v", model, err, result)
	}
	for _, outcome := range result.Outcomes {
		outcomes = append(outcomes, outcome.Text)
	}
	return result.Exists, outcomes
}

// possible checks the test as the editor does.
func possible(t *testing.T, text string, model hw.Model) bool {
	t.Helper()
	program, _ := litmus.Compile(isa.File{Text: text})
	m, err := sys.Boot(program, engine.Setup{Config: engine.Config{Model: model, Buffer: engine.MaxBuffer}})
	if err != nil {
		t.Fatal(err)
	}
	report := check.Run(t.Context(), m, check.Options{})
	if len(report.Possible) != 1 {
		t.Fatalf("possible = %v, want the one condition", report.Possible)
	}
	for _, seen := range report.Possible {
		return seen
	}
	return false
}

func TestOutcomes(t *testing.T) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if !litmus.Is(c.text) {
				t.Error("not taken for a litmus test")
			}
			for _, model := range models {
				want := slices.Contains(strings.Fields(c.allowed), string(model))
				exists, outcomes := run(t, c.text, model)
				if seen := possible(t, c.text, model); exists != want || seen != want {
					t.Errorf("on %s exists is %v and possible is %v, want %v", model, exists, seen, want)
				}
				if got := strings.Join(outcomes, " | "); model == hw.SC && c.outcomes != "" && got != c.outcomes {
					t.Errorf("outcomes are %s, want %s", got, c.outcomes)
				}
			}
		})
	}
}

// TestSuite takes a folder with tests/ and expected.jsonl, each line of which has a file and its results by model.
func TestSuite(t *testing.T) {
	folder := os.Getenv("MOLINETE_LITMUS")
	if folder == "" {
		t.Skip("MOLINETE_LITMUS names no folder of tests")
	}
	read := func(path ...string) []byte {
		data, err := os.ReadFile(filepath.Join(folder, filepath.Join(path...)))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	for line := range bytes.Lines(read("expected.jsonl")) {
		type result struct {
			Exists   bool
			Outcomes []string
		}
		var want struct {
			File               string
			SC, TSO, PSO, Weak result
		}
		if err := json.Unmarshal(line, &want); err != nil {
			t.Fatal(err)
		}
		text := string(read("tests", want.File))
		for i, r := range []result{want.SC, want.TSO, want.PSO, want.Weak} {
			exists, outcomes := run(t, text, models[i])
			if exists != r.Exists || possible(t, text, models[i]) != r.Exists || !slices.Equal(outcomes, r.Outcomes) {
				t.Errorf("%s on %s: %v %q, want %+v", want.File, models[i], exists, outcomes, r)
			}
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, c := range cases {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		program, problems := litmus.Compile(isa.File{Text: text})
		if program == nil {
			if d := problems[0]; d.Line < 1 || d.Column < 1 || i18n.English.Text(d.Message) == d.Message.ID {
				t.Fatalf("unfit diagnostic %+v", d)
			}
			return
		}
		m, err := sys.Boot(program, engine.Setup{Config: engine.Config{Model: hw.Weak}})
		if err != nil {
			t.Fatal(err)
		}
		for range 100 {
			if moves := m.Moves(nil); len(moves) > 0 && m.Ending() == nil {
				m.Apply(moves[len(moves)-1])
			}
		}
	})
}

func BenchmarkStoreBuffering(b *testing.B) {
	for b.Loop() {
		run(b, storeBuffering, hw.TSO)
	}
}
