package socket

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"molinete/internal/api/apierr"
	"molinete/internal/api/meter"
	"molinete/internal/api/visit"
	"molinete/internal/classroom"
	"molinete/internal/lab"
	"molinete/internal/session"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
)

func TestAPanicEndsOnlyItsOwnRun(t *testing.T) {
	commands["explode"] = commandSpec{do: func(_ context.Context, c *client, _ []byte) (any, error) {
		return nil, c.session.Inspect(func(*history.Run) { panic("a bug") })
	}}
	defer delete(commands, "explode")
	log := slog.New(slog.DiscardHandler)
	s := &Server{School: &classroom.School{}, Sessions: &session.Host{Log: log}, Meter: meter.New(nil, nil, nil), Log: log, Closing: t.Context()}
	listener := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r, _ = visit.Site{}.Identify(w, r)
		_ = s.Serve(w, r)
	}))
	t.Cleanup(listener.Close)
	browser := lab.NewBrowser(listener.URL, "en")
	broken, brokenErr := browser.Connect(t.Context(), "")
	other, otherErr := browser.Connect(t.Context(), "")
	succeed := func(errs ...error) {
		t.Helper()
		if err := errors.Join(errs...); err != nil {
			t.Fatal(err)
		}
	}
	succeed(brokenErr, otherErr)
	open, next := lab.Command{"type": "open", "document": saved.Document{Source: "int x; int main(void) { for (;;) x++; }"}}, lab.Command{"type": "next"}
	succeed(broken.Ask(open), other.Ask(open))
	refusal, refused := errors.AsType[*lab.CommandError](broken.Ask(lab.Command{"type": "explode"}))
	if !refused || refusal.Code != string(apierr.Internal) || !strings.Contains(refusal.Message, "fault") {
		t.Fatalf("the panic gave %v", refusal)
	}
	succeed(other.Ask(next), broken.Ask(open), broken.Ask(next))
}
