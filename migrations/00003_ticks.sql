-- A part of a lesson whose goal a student has met, as "lesson/part".

-- +goose Up
CREATE TABLE ticks (
    student_id TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    part       TEXT NOT NULL,
    PRIMARY KEY (student_id, part)
) STRICT;
