-- When a class was made and a student joined, or 0 where that is not known; and an index for every key that a
-- deletion follows.

-- +goose Up
ALTER TABLE classes ADD COLUMN made_at INTEGER NOT NULL DEFAULT 0;
ALTER TABLE students ADD COLUMN made_at INTEGER NOT NULL DEFAULT 0;

CREATE INDEX class_teachers_by_class ON class_teachers (class_id);
CREATE INDEX runs_by_assignment ON runs (assignment_id);
CREATE INDEX live_sessions_by_class ON live_sessions (class_id);
CREATE INDEX live_sessions_by_student ON live_sessions (student_id);
