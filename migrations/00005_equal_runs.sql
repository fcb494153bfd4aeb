-- Keeping a run looks for an equal one. Without this, SQLite would read every run of the assignment, or of none.

-- +goose Up
CREATE INDEX runs_by_length ON runs (student_id, steps);
