package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"molinete/internal/classroom/account"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// withTeacher runs a command on one account. The server may be running meanwhile.
func withTeacher(ctx context.Context, c config, login string, do func(*store.Store, store.Teacher) error) error {
	if _, err := os.Stat(c.db); err != nil {
		return i18n.M("server.cannot-open", "cause", err.Error())
	}
	db, err := store.OpenLimited(ctx, c.db, c.dbSize)
	if err != nil {
		return databaseFailure(c, err)
	}
	defer db.Close()
	teacher, err := db.TeacherByLogin(ctx, account.Login(login))
	if errors.Is(err, store.ErrNotFound) {
		return unknownLogin(ctx, db, login)
	} else if err == nil {
		err = do(db, teacher)
	}
	if _, told := errors.AsType[i18n.Message](err); err != nil && !told {
		return databaseFailure(c, err)
	}
	return err
}

func resetPassword(ctx context.Context, c config, stdout, _ io.Writer) error {
	return withTeacher(ctx, c, c.resetPassword, func(db *store.Store, teacher store.Teacher) error {
		password, err := account.New(db).ResetPassword(ctx, teacher.Login)
		if err == nil {
			fmt.Fprintln(stdout, c.lang.T("classroom.new-password", "login", teacher.Login, "password", password))
		}
		return err
	})
}

// deleteTeacher never takes a class with it, since that is the students' work too.
func deleteTeacher(ctx context.Context, c config, stdout, _ io.Writer) error {
	return withTeacher(ctx, c, c.deleteTeacher, func(db *store.Store, teacher store.Teacher) error {
		orphans, err := db.DeleteTeacher(ctx, teacher.ID)
		if err != nil {
			return err
		}
		var names i18n.List
		for _, class := range orphans {
			names = append(names, "“"+class.Name+"”")
		}
		if len(names) > 0 {
			return i18n.M("operator.only-teacher", "login", teacher.Login, "classes", names)
		}
		fmt.Fprintln(stdout, c.lang.T("operator.teacher-deleted", "login", teacher.Login))
		const longestBackup = time.Minute
		ctx, cancel := context.WithTimeout(ctx, longestBackup)
		defer cancel()
		_ = db.Scrub(ctx) // Failing that, the server's next checkpoints overwrite the name.
		return nil
	})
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
