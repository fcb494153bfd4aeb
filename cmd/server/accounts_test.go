package main

import (
	"path/filepath"
	"strings"
	"testing"

	"molinete/internal/classroom/account"
	"molinete/internal/store"
)

func TestResettingAPassword(t *testing.T) {
	ctx, path := t.Context(), filepath.Join(t.TempDir(), "a.db")
	db, err := store.Open(ctx, path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	accounts, old := account.New(db), account.Credentials{Login: "ana", Password: "the old password"}
	invitation, _ := accounts.FirstInvitation(ctx)
	token, err := accounts.Accept(ctx, invitation, "Ana", old)
	if err != nil {
		t.Fatal(err)
	}
	reset := func(login string) (int, string) {
		var out strings.Builder
		return run(ctx, []string{"-db", path, "-reset-password", login}, func(string) string { return "" }, &out, &out), strings.TrimSpace(out.String())
	}
	if status, said := reset("anna"); status != 1 || !strings.Contains(said, "The logins are: ana.") {
		t.Errorf("for a wrong login: %d %q", status, said)
	}
	_, said := reset("Ana")
	_, oldErr := accounts.SignIn(ctx, old)
	_, tokenErr := db.TeacherByToken(ctx, token)
	_, newErr := accounts.SignIn(ctx, account.Credentials{Login: "ana", Password: said[strings.LastIndex(said, " ")+1:]})
	if oldErr == nil || tokenErr == nil || newErr != nil {
		t.Errorf("after %q: old password %v, old sign-in %v, new password %v", said, oldErr, tokenErr, newErr)
	}
}
