package store

import (
	"context"
	"database/sql"
	"errors"
	"io/fs"
	"os"

	"github.com/pressly/goose/v3"

	"molinete/migrations"
)

func migrator(db *sql.DB) (*goose.Provider, error) {
	return goose.NewProvider(goose.DialectSQLite3, db, migrations.Files)
}

func migrate(ctx context.Context, db *sql.DB) error {
	provider, err := migrator(db)
	if err != nil {
		return err
	}
	_, err = provider.Up(ctx)
	return err
}

// refuseUnknown fails for another program's database, and for a newer version's. It looks through a read-only
// connection, since even setting the journal mode writes to the file.
func refuseUnknown(ctx context.Context, path string) error {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	db, err := connect(path, "mode=ro&"+waitForLocks)
	if err != nil {
		return err
	}
	defer db.Close()
	var foreign bool
	const tables = `SELECT count(*) > 0 AND NOT max(name = 'shares') FROM sqlite_schema
		WHERE type = 'table' AND name NOT IN ('goose_db_version', 'sqlite_sequence')`
	if err := db.QueryRowContext(ctx, tables).Scan(&foreign); err != nil {
		return err
	} else if foreign {
		return ErrNotADatabase
	}
	found, err := schemaVersion(ctx, db)
	if err != nil {
		return err
	}
	provider, err := migrator(db)
	if err != nil {
		return err
	}
	if known := provider.ListSources(); found > known[len(known)-1].Version {
		return ErrNewerVersion
	}
	return nil
}

// schemaVersion reads goose's table itself, because goose would create the table when asked.
func schemaVersion(ctx context.Context, db *sql.DB) (int64, error) {
	var tables, version int64
	err := db.QueryRowContext(ctx, `SELECT count(*) FROM sqlite_schema WHERE name = 'goose_db_version'`).Scan(&tables)
	if err != nil || tables == 0 {
		return 0, err
	}
	err = db.QueryRowContext(ctx, `SELECT coalesce(max(version_id), 0) FROM goose_db_version`).Scan(&version)
	return version, err
}
