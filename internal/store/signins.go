package store

import (
	"context"
	"time"
)

// SignInTeacher makes the token of a teacher's browser, even in a full database: only a teacher can make room.
func (s *Store) SignInTeacher(ctx context.Context, teacher string, life time.Duration) (string, error) {
	return signIn(ctx, s.writeEvenIfFull, teacher, "", life)
}

// SignInStudent makes the token of a student's browser.
func (s *Store) SignInStudent(ctx context.Context, student string, life time.Duration) (string, error) {
	return signIn(ctx, s.write, "", student, life)
}

func signIn(ctx context.Context, write func(context.Context, ...statement) error, teacher, student string, life time.Duration) (string, error) {
	token := NewID()
	return token, write(ctx, may(`DELETE FROM sign_ins WHERE expires_at < unixepoch()`),
		needs(`INSERT INTO sign_ins (token, teacher_id, student_id, expires_at) VALUES (?, ?, ?, ?)`, digest(token), orNull(teacher), orNull(student), time.Now().Add(life).Unix()))
}

// SignOut forgets a token.
func (s *Store) SignOut(ctx context.Context, token string) error {
	return s.write(ctx, may(`DELETE FROM sign_ins WHERE token = ?`, digest(token)))
}

// TeacherByToken finds who a browser's token belongs to.
func (s *Store) TeacherByToken(ctx context.Context, token string) (Teacher, error) {
	return one[Teacher](ctx, s, selectTeachers+`JOIN sign_ins ON teacher_id = t.id WHERE token = ? AND expires_at >= unixepoch()`, digest(token))
}

// StudentByToken finds who a browser's token belongs to.
func (s *Store) StudentByToken(ctx context.Context, token string) (Student, error) {
	return one[Student](ctx, s, selectStudents+`JOIN sign_ins ON student_id = s.id WHERE token = ? AND merged_from IS NULL AND expires_at >= unixepoch()`, digest(token))
}
