package sys_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/sys"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
	"molinete/internal/lang/c/library"
)

// The calls that give later ones something to act on.
var openings = []struct {
	name string
	args []uint64
}{
	{"pipe", []uint64{buffer}}, {"open", []uint64{text, 0o102}}, {"shmget", []uint64{0, 8, 0}}, {"semget", []uint64{0, 2, 0}},
	{"msgget", []uint64{0, 0}}, {"mq_open", []uint64{text, 0o102}},
}

var (
	buffer = uint64(isa.GlobalPointer(0))
	text   = uint64(isa.GlobalPointer(1))
	format = uint64(isa.GlobalPointer(2))
	oddly  = []uint64{
		0, 0, 1, 1, 1, 2, 3, 4, 5, 5, 6, 8, 10, 14, 16, 17, 64, 1000, 1001, 0o1000, 1 << 31, 1<<63 - 1, 1 << 63, ^uint64(0), ^uint64(7),
		buffer, buffer, buffer, buffer + 8, buffer + 250, text, text, format, uint64(isa.FuncPointer(1)),
	}
)

// carelessProgram makes a few calls with arguments of any kind.
func carelessProgram(random *rand.Rand, names []string) (*isa.Program, string) {
	bytes := func(size int, init string) isa.Global {
		return isa.Global{Name: "g", Init: []byte(init), Type: &isa.Type{Kind: isa.KindArray, Size: size, Len: size, Elem: &isa.Type{Size: 1, Scalar: isa.U8}}}
	}
	main := &isa.Func{Name: "main", Regs: 6}
	p := &isa.Program{
		Funcs:   []*isa.Func{main, {Name: "other", Regs: 1, Code: []isa.Instr{{Op: isa.Return, A: isa.NoReg}}, Info: make([]isa.Info, 1)}},
		Globals: []isa.Global{bytes(256, "\x01"), bytes(8, "/a"), bytes(32, "r+%*d%5[%n%c%")},
	}
	story := ""
	call := func(name string, args []uint64) {
		in := isa.Instr{Op: isa.Sys, Dst: isa.NoReg, Imm: int64(len(p.Externals))}
		for i, arg := range args {
			main.Code, in.Args = append(main.Code, isa.Instr{Op: isa.Const, Dst: isa.Reg(i), Imm: int64(arg)}), append(in.Args, isa.Reg(i))
		}
		main.Code, p.Externals, story = append(main.Code, in), append(p.Externals, name), story+fmt.Sprintf("%s%#x ", name, args)
	}
	for _, opening := range openings {
		call(opening.name, opening.args)
	}
	for range 4 {
		args := make([]uint64, 6)
		for i := range args {
			args[i] = oddly[random.IntN(len(oddly))]
		}
		call(names[random.IntN(len(names))], args)
	}
	main.Code = append(main.Code, isa.Instr{Op: isa.Return, A: isa.NoReg})
	main.Info = make([]isa.Info, len(main.Code))
	analysis.Prepare(p)
	return p, story
}

// builtinsOfTheLibrary are those that a header declares, and those that its C files hand a program's arguments to.
func builtinsOfTheLibrary() []string {
	names := strings.Fields("__semctl __poll __sigaction __sigqueue __get_row __strtod __break_time __set_alarm")
	headers := library.New(os.DirFS("../../lang/c"))
	for _, header := range headers.HeaderNames() {
		for _, match := range regexp.MustCompile(`(\w+)\(.*\);`).FindAllStringSubmatch(headers.Header(header).Text, -1) {
			if sys.Library[match[1]] != nil && header != "math.h" {
				names = append(names, match[1])
			}
		}
	}
	return names
}

func TestWrongArgumentsEndAtWorstInAFault(t *testing.T) {
	names, faults := builtinsOfTheLibrary(), 0
	const programs = 20_000
	for seed := range uint64(programs) {
		program, story := carelessProgram(rand.New(rand.NewPCG(seed, 0)), names)
		func() {
			defer func() {
				if failure := recover(); failure != nil {
					t.Errorf("%v in %s", failure, story[max(0, strings.Index(story, "mq_open")):])
				}
			}()
			config := engine.Config{Wake: []engine.Wake{engine.WakeAny, engine.WakeFIFO}[seed%2]}
			m, err := sys.Boot(program, engine.Setup{Config: config, Input: engine.InputText(typed)})
			if err != nil {
				t.Fatal(err)
			}
			m.Listener = func(engine.Event) {}
			if drive.Run(t.Context(), m, drive.Options{Steps: 100}) == drive.Ended && m.Ending().Kind == engine.Faulted {
				faults++
			}
		}()
	}
	if faults == 0 || faults == programs {
		t.Errorf("%d of %d programs fault", faults, programs)
	}
}

func TestGreedMeetsALimit(t *testing.T) {
	for _, body := range []string{
		`char *big = malloc(40 << 20); for (int p[2]; pipe(p) == 0;) fwrite(big, 1, 40 << 20, fdopen(p[1], "w"));`,
		`char format[400] = ""; while (strlen(format) < 380) strcat(format, "%1000000d"); printf(format);`,
	} {
		m := boot(t, "", body)
		if drive.Run(t.Context(), m, drive.Options{}); m.Ending().Kind != engine.OverLimit {
			t.Errorf("%s ends as %+v", body, m.Ending())
		}
	}
}
