package sys_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/lang/c/library"
)

func TestEveryDeclaredFunctionExists(t *testing.T) {
	headers := library.New(os.DirFS("../../lang/c"))
	prototype := regexp.MustCompile(`(?m)^(?:[a-zA-Z_][\w ]*[ *])(\w+)\([^*].*\);$`)
	for _, name := range headers.HeaderNames() {
		if strings.HasPrefix(name, "bits/") {
			continue
		}
		source := fmt.Sprintf("#define _GNU_SOURCE\n#include <%s>\nint main(void) {\n", name)
		for _, match := range prototype.FindAllStringSubmatch(headers.Header(name).Text, -1) {
			source += fmt.Sprintf("{ void *volatile taken = %s; }\n", match[1])
		}
		t.Run(name, func(t *testing.T) {
			if _, err := sys.Boot(compile(t, source+"}"), engine.Setup{}); err != nil {
				t.Error(err)
			}
		})
	}
}
