package api

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"molinete/internal/api/apierr"
	"molinete/internal/api/socket"
)

// FuzzCommand sends any message on a new socket that has a program open.
func FuzzCommand(f *testing.F) {
	for name := range socket.CommandNames() {
		f.Add(fmt.Sprintf(`{"type": %q, "thread": 1, "step": 2, "count": 3, "line": 9, "text": "x", "bytes": "YQ=="}`, name))
	}
	f.Add(`{"type": "open", "document": {"source": "int main() {}", "machine": {"model": "tso"}, "moves": ["0s", "1d2"], "step": 1}}`)
	f.Add(`[`)
	f.Fuzz(func(t *testing.T, message string) {
		_, address := socketAddress(t)
		user := connect(t, address)
		user.openScenario("garden", nil)
		if members := map[string]json.RawMessage{}; json.Unmarshal([]byte(message), &members) == nil && members != nil {
			encoded, _ := json.Marshal(members)
			message = strings.Replace(string(encoded[:len(encoded)-1])+`,"id":1}`, "{,", "{", 1) // so that it gets a reply
		}
		if answer := user.ask(message); answer.Error != nil && answer.Error.Code == apierr.Internal {
			t.Errorf("%s: %s", message, answer.Error.Message)
		}
	})
}
