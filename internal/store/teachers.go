package store

import (
	"context"
	"errors"
	"time"
)

// Teacher is an account.
type Teacher struct {
	ID, Login, Name string
	Password        string // its hash
}

const selectTeachers = `SELECT t.id, t.login, t.name, t.password FROM teachers t `

func (t *Teacher) columns() []any { return []any{&t.ID, &t.Login, &t.Name, &t.Password} }

// Teachers lists every account.
func (s *Store) Teachers(ctx context.Context) ([]Teacher, error) {
	return all[Teacher](ctx, s, selectTeachers+`ORDER BY login`)
}

// TeacherByLogin finds an account.
func (s *Store) TeacherByLogin(ctx context.Context, login string) (Teacher, error) {
	return one[Teacher](ctx, s, selectTeachers+`WHERE login = ?`, login)
}

// SetPassword changes a teacher's password, and signs them out everywhere.
func (s *Store) SetPassword(ctx context.Context, teacher, hash string) error {
	return s.writeEvenIfFull(ctx, needs(`UPDATE teachers SET password = ? WHERE id = ?`, hash, teacher),
		may(`DELETE FROM sign_ins WHERE teacher_id = ?`, teacher))
}

const taughtAlone = `SELECT class_id FROM class_teachers GROUP BY class_id HAVING count(*) = 1 AND max(teacher_id) = ?1`

// DeleteTeacher erases an account, with its sign-ins and invitations. If that would leave classes with no teacher, it
// changes nothing and lists them.
func (s *Store) DeleteTeacher(ctx context.Context, id string) (orphans []Class, err error) {
	err = s.erase(ctx, needs(`DELETE FROM teachers WHERE id = ?1 AND NOT EXISTS (`+taughtAlone+`)`, id))
	if errors.Is(err, ErrNotFound) {
		return all[Class](ctx, s, selectClasses+`WHERE c.id IN (`+taughtAlone+`) ORDER BY c.name`, id)
	}
	return nil, err
}

// Invite makes a token that creates one teacher. With no inviter it replaces any other such, and is made only while
// there is no teacher; otherwise the error is [ErrNotFound].
func (s *Store) Invite(ctx context.Context, inviter string, life time.Duration) (string, error) {
	token := NewID()
	return token, s.write(ctx,
		may(`DELETE FROM invitations WHERE inviter_id IS NULL OR expires_at < unixepoch()`),
		needs(`INSERT INTO invitations SELECT ?1, ?2, ?3 WHERE ?2 IS NOT NULL OR NOT EXISTS (SELECT 1 FROM teachers)`,
			digest(token), orNull(inviter), time.Now().Add(life).Unix()))
}

// CheckInvitation gives [ErrNotFound] unless the token is still good.
func (s *Store) CheckInvitation(ctx context.Context, token string) error {
	const query = `SELECT 1 FROM invitations WHERE token = ? AND expires_at >= unixepoch()`
	return classify(s.db.QueryRowContext(ctx, query, digest(token)).Scan(new(int)))
}

// AddTeacher spends an invitation on an account. A login in use is [ErrTaken], and spends nothing.
func (s *Store) AddTeacher(ctx context.Context, invitation string, t Teacher) error {
	return s.write(ctx, needs(`DELETE FROM invitations WHERE token = ? AND expires_at >= unixepoch()`, digest(invitation)),
		needs(`INSERT INTO teachers VALUES (?, ?, ?, ?)`, t.ID, t.Login, t.Name, t.Password))
}
