package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"molinete/internal/classroom/account"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// resetPassword prints a new password for a teacher. The server may be running meanwhile.
func resetPassword(ctx context.Context, c config, stdout, _ io.Writer) error {
	if _, err := os.Stat(c.db); err != nil {
		return i18n.M("server.cannot-open", "cause", err.Error())
	}
	db, err := openStore(ctx, c)
	if err != nil {
		return err
	}
	defer db.Close()
	password, err := account.New(db).ResetPassword(ctx, c.resetPassword)
	if errors.Is(err, store.ErrNotFound) {
		return unknownLogin(ctx, db, c.resetPassword)
	} else if err != nil {
		return err
	}
	fmt.Fprintln(stdout, c.lang.T("classroom.new-password", "login", account.Login(c.resetPassword), "password", password))
	return nil
}

func unknownLogin(ctx context.Context, db *store.Store, login string) error {
	teachers, err := db.Teachers(ctx)
	if err != nil {
		return err
	}
	if len(teachers) == 0 {
		return i18n.M("classroom.no-teachers")
	}
	var logins i18n.List
	for _, teacher := range teachers {
		logins = append(logins, teacher.Login)
	}
	return i18n.M("classroom.unknown-login", "login", login, "logins", logins)
}
