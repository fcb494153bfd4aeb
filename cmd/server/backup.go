package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"molinete/internal/i18n"
	"molinete/internal/store"
)

func backUp(ctx context.Context, c config, stdout, _ io.Writer) error {
	err := store.Backup(ctx, c.db, c.backup)
	switch {
	case errors.Is(err, fs.ErrExist):
		return i18n.M("operator.backup-exists", "path", c.backup)
	case err != nil:
		return copyFailure(c.db, err)
	}
	fmt.Fprintln(stdout, c.lang.T("operator.backed-up", "db", c.db, "path", c.backup))
	return nil
}

func restore(ctx context.Context, c config, stdout, _ io.Writer) error {
	kept, err := store.Restore(ctx, c.db, c.restore)
	switch {
	case errors.Is(err, store.ErrInUse):
		return i18n.M("operator.in-use", "db", c.db)
	case err != nil:
		return copyFailure(c.restore, err)
	}
	if fmt.Fprintln(stdout, c.lang.T("operator.restored", "db", c.db, "path", c.restore)); kept != "" {
		fmt.Fprintln(stdout, c.lang.T("operator.kept", "path", kept))
	}
	return nil
}

func copyFailure(from string, err error) error {
	switch {
	case errors.Is(err, store.ErrNewerVersion):
		return i18n.M("operator.newer-backup", "path", from)
	case errors.Is(err, store.ErrNotADatabase), errors.Is(err, store.ErrDamaged):
		return i18n.M("operator.unsound", "path", from)
	default:
		return i18n.M("operator.cannot-copy", "path", from, "cause", err.Error())
	}
}
