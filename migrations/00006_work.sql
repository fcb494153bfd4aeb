-- What students have typed and not submitted. A key says which program it is: the route of its page, such as
-- "class/assignments/ID" or "play/garden", or "own/ID" for a program of the student's own. It is no foreign key, so a
-- student's work outlasts the assignment that it was for.

-- +goose Up

-- The version goes up whenever the text changes. Writer and seq name the tab that wrote it, and which of its saves it was.
-- The original is what the text began as. The rival is the id in work_history of a text that was written at the same
-- time elsewhere, until the student has chosen between the two.
CREATE TABLE working_copies (
    student_id TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    key        TEXT NOT NULL,
    title      TEXT NOT NULL,
    version    INTEGER NOT NULL,
    writer     TEXT NOT NULL,
    seq        INTEGER NOT NULL,
    rival      TEXT NOT NULL,
    saved_at   INTEGER NOT NULL,
    document   BLOB NOT NULL,
    original   BLOB,
    PRIMARY KEY (student_id, key)
) STRICT;

-- Texts and runs that something has replaced. The id is a digest of the document, so that one is kept only once.
CREATE TABLE work_history (
    number     INTEGER PRIMARY KEY AUTOINCREMENT,
    student_id TEXT NOT NULL REFERENCES students (id) ON DELETE CASCADE,
    key        TEXT NOT NULL,
    id         TEXT NOT NULL,
    title      TEXT NOT NULL,
    reason     TEXT NOT NULL,
    steps      INTEGER NOT NULL,
    made_at    INTEGER NOT NULL,
    document   BLOB NOT NULL,
    UNIQUE (student_id, key, id)
) STRICT;
CREATE INDEX work_history_runs ON work_history (student_id, number) WHERE reason = 'run';

-- A sign-in of a student who was merged into another. It can only save what its open tabs still hold.
ALTER TABLE sign_ins ADD COLUMN merged_from TEXT;

-- Until now, drafts were kept among the runs. Each becomes an entry of the history, and the latest of a program its
-- working copy, unless an attempt came after it. A scenario gets no copy, since its runs include those of lessons.
INSERT INTO work_history (student_id, key, id, title, reason, steps, made_at, document)
SELECT r.student_id,
       CASE WHEN r.assignment_id IS NOT NULL THEN 'class/assignments/' || r.assignment_id
            WHEN r.scenario != '' AND length(r.scenario) <= 60 AND r.scenario NOT GLOB '*[^a-z0-9-]*' THEN 'play/' || r.scenario
            ELSE 'own/earlier' END,
       r.id, coalesce(a.title, ''), 'earlier', r.steps, r.made_at, r.document
FROM runs r LEFT JOIN assignments a ON a.id = r.assignment_id ORDER BY r.number;

INSERT OR IGNORE INTO working_copies (student_id, key, title, version, writer, seq, rival, saved_at, document)
SELECT student_id, key, title, 1, '', 0, '', made_at, CAST(json_remove(CAST(document AS TEXT), '$.moves', '$.step', '$.loop_from') AS BLOB)
FROM (
    SELECT student_id, key, title, made_at, document, 1 AS is_run, number FROM work_history
    WHERE number IN (SELECT max(number) FROM work_history GROUP BY student_id, key) AND key NOT LIKE 'play/%'
    UNION ALL
    SELECT t.student_id, 'class/assignments/' || a.id, a.title, t.made_at, t.work, 0, t.number
    FROM attempts t JOIN assignments a ON a.id = t.assignment_id
    WHERE t.number IN (SELECT max(number) FROM attempts GROUP BY student_id, assignment_id)
) ORDER BY made_at DESC, is_run DESC;

-- So that a later correction of the assignment is noticed.
UPDATE working_copies SET original = CAST(json_extract(CAST(a.challenge AS TEXT), '$.program') AS BLOB)
FROM assignments a WHERE a.id = substr(key, length('class/assignments/') + 1);
