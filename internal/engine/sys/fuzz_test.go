package sys_test

import (
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/sys"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
)

// fuzzWithArguments runs a main on two arguments. It may fault, but must end, and with no failed assertion.
func fuzzWithArguments(f *testing.F, body string) {
	source := "#include <stdio.h>\n#include <string.h>\n#include <time.h>\nint main(int argc, char **argv) {" + body + "}"
	program, diagnostics := c.Compile([]isa.File{{Name: "main.c", Text: source}}, c.Options{Traits: sys.Traits})
	if program == nil {
		f.Fatal(diagnostics)
	}
	f.Fuzz(func(t *testing.T, format, text string) {
		if strings.Contains(format+text, "\x00") || len(format+text) > 1000 {
			t.Skip()
		}
		m, err := sys.Boot(program, engine.Setup{Args: []string{format, text}})
		if err != nil {
			t.Fatal(err)
		}
		if halt := drive.Run(t.Context(), m, drive.Options{Steps: 100_000}); halt != drive.Ended {
			t.Errorf("the run stopped with %v", halt)
		} else if end := m.Ending(); end.Kind == engine.Exited && end.Status != 0 {
			t.Errorf("the call broke its contract")
		}
	})
}

func FuzzPrintf(f *testing.F) {
	f.Add("%-9.3s|%+05d|%#.0f|%#hhx %% %q %", "text")
	f.Add("%s%*.*Lg%lc%p%a%m%99999999999999999999d", "")
	fuzzWithArguments(f, `char out[65] = {[64] = 1};
		int length = snprintf(out, 64, argv[1], argv[2], -7, 2.5, 1L << 40, 0, 0);
		return length < 0 || out[length < 63 ? length : 63] != 0 || out[64] != 1;`)
}

func FuzzScanf(f *testing.F) {
	f.Add("%d %*i %5[^]a-z]%n%c %% %lf", "-12 0x1f 99z % 1e-3")
	f.Add("%hhx%3s%[%f %p", "0x abcd nan(")
	fuzzWithArguments(f, `char to[4][32];
		int count = sscanf(argv[2], argv[1], to[0], to[1], to[2], to[3]);
		return count < EOF || count > 4;`)
}

func FuzzStrftime(f *testing.F) {
	f.Add("%c %F %T %-d %Ey %10j %% %", "1234")
	fuzzWithArguments(f, `char out[65] = {[64] = 1};
		time_t moment = strlen(argv[2]) * 987654321L;
		size_t length = strftime(out, 64, argv[1], gmtime(&moment));
		return length > 63 || out[64] != 1;`)
}
