-- Times are Unix seconds. A token is stored as its SHA-256, and a document as JSON.

-- +goose Up
CREATE TABLE teachers (
    id       TEXT PRIMARY KEY,
    login    TEXT NOT NULL UNIQUE,
    name     TEXT NOT NULL,
    password TEXT NOT NULL
) STRICT;

-- The invitation that makes the first teacher has no inviter.
CREATE TABLE invitations (
    token      TEXT PRIMARY KEY,
    inviter_id TEXT REFERENCES teachers ON DELETE CASCADE,
    expires_at INTEGER NOT NULL
) STRICT;

CREATE TABLE classes (
    id        TEXT PRIMARY KEY,
    name      TEXT NOT NULL,
    code      TEXT NOT NULL UNIQUE,
    link_key  TEXT NOT NULL UNIQUE,
    open      INTEGER NOT NULL DEFAULT 1,
    sent_to   TEXT NOT NULL DEFAULT '',
    sent_turn INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE class_teachers (
    class_id   TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    teacher_id TEXT NOT NULL REFERENCES teachers ON DELETE CASCADE,
    PRIMARY KEY (teacher_id, class_id)
) STRICT;

CREATE TABLE students (
    number   INTEGER PRIMARY KEY AUTOINCREMENT,
    id       TEXT NOT NULL UNIQUE,
    class_id TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    name     TEXT NOT NULL,
    code     TEXT NOT NULL UNIQUE,
    hand_at  INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX students_by_class ON students (class_id);

CREATE TABLE sign_ins (
    token      TEXT PRIMARY KEY,
    teacher_id TEXT REFERENCES teachers ON DELETE CASCADE,
    student_id TEXT REFERENCES students (id) ON DELETE CASCADE,
    expires_at INTEGER NOT NULL
) STRICT;
CREATE INDEX sign_ins_by_student ON sign_ins (student_id);

CREATE TABLE assignments (
    number       INTEGER PRIMARY KEY AUTOINCREMENT,
    id           TEXT NOT NULL UNIQUE,
    class_id     TEXT NOT NULL REFERENCES classes ON DELETE CASCADE,
    title        TEXT NOT NULL,
    instructions TEXT NOT NULL,
    due_at       INTEGER NOT NULL,
    published    INTEGER NOT NULL,
    challenge    BLOB NOT NULL
) STRICT;
CREATE INDEX assignments_by_class ON assignments (class_id);

-- The status is empty until the attempt is graded.
CREATE TABLE attempts (
    number        INTEGER PRIMARY KEY AUTOINCREMENT,
    id            TEXT NOT NULL UNIQUE,
    assignment_id TEXT NOT NULL REFERENCES assignments (id) ON DELETE CASCADE,
    student_id    TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    made_at       INTEGER NOT NULL,
    status        TEXT NOT NULL DEFAULT '',
    property      TEXT NOT NULL DEFAULT '',
    line          INTEGER NOT NULL DEFAULT 0,
    result        BLOB,
    judged        BLOB,
    work          BLOB NOT NULL
) STRICT;
CREATE INDEX attempts_by_assignment ON attempts (assignment_id);
CREATE INDEX attempts_by_student ON attempts (student_id);
CREATE INDEX attempts_ungraded ON attempts (number) WHERE status = '';

CREATE TABLE runs (
    number        INTEGER PRIMARY KEY AUTOINCREMENT,
    id            TEXT NOT NULL UNIQUE,
    student_id    TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    assignment_id TEXT REFERENCES assignments (id) ON DELETE CASCADE,
    made_at       INTEGER NOT NULL,
    scenario      TEXT NOT NULL,
    steps         INTEGER NOT NULL,
    document      BLOB NOT NULL
) STRICT;
CREATE INDEX runs_by_student ON runs (student_id);

CREATE TABLE hints (
    number     INTEGER PRIMARY KEY AUTOINCREMENT,
    student_id TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    made_at    INTEGER NOT NULL,
    read       INTEGER NOT NULL DEFAULT 0,
    text       TEXT NOT NULL
) STRICT;
CREATE INDEX hints_by_student ON hints (student_id);

-- A live session that a student or a teacher opened for a class goes when they or the class do.
CREATE TABLE live_sessions (
    id         TEXT PRIMARY KEY,
    class_id   TEXT REFERENCES classes ON DELETE CASCADE,
    student_id TEXT REFERENCES students (id) ON DELETE CASCADE,
    saved_at   INTEGER NOT NULL,
    roles      BLOB NOT NULL,
    document   BLOB NOT NULL
) STRICT;
