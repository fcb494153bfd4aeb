-- +goose Up
CREATE TABLE shares (
    id         TEXT PRIMARY KEY,
    document   BLOB NOT NULL,
    created_at INTEGER NOT NULL DEFAULT (unixepoch())
) STRICT;
