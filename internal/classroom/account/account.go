// Package account keeps teachers' accounts: invitations, passwords and sign-in.
//
// A refusal that the user can put right is, or wraps, an [i18n.Message].
package account

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"molinete/internal/classroom/plain"
	"molinete/internal/i18n"
	"molinete/internal/limits/throttle"
	"molinete/internal/store"
)

// The rules for accounts.
const (
	MinPassword    = 10
	MaxPassword    = 256
	SignInLife     = 24 * time.Hour
	InvitationLife = 7 * 24 * time.Hour

	failuresAtOnce  = 10
	failureInterval = 30 * time.Second
)

// ErrWrongPassword is also the answer for a login that does not exist.
var ErrWrongPassword = fmt.Errorf("%w", i18n.M("classroom.wrong-password"))

var loginPattern = regexp.MustCompile(`^[\pL\pN._@+-]{2,80}$`)

// Accounts is the teachers of a server.
type Accounts struct {
	store    *store.Store
	hasher   hasher
	failures *throttle.Throttle
	// trusted has each login and browser that have signed in together. Such a browser has its own stock of tries,
	// so a student who guesses at the teacher's password does not lock the teacher out.
	trusted sync.Map
}

// New makes the accounts of a database.
func New(db *store.Store) *Accounts {
	return &Accounts{store: db, hasher: hasher{slots: make(chan struct{}, hashesAtOnce)}, failures: throttle.New(failuresAtOnce, failureInterval)}
}

// Login gives a login as it is stored.
func Login(typed string) string { return strings.ToLower(norm.NFC.String(strings.TrimSpace(typed))) }

// FirstInvitation gives the token that creates the first teacher, or nothing if there is one already.
func (a *Accounts) FirstInvitation(ctx context.Context) (string, error) {
	token, err := a.store.Invite(ctx, "", InvitationLife)
	if errors.Is(err, store.ErrNotFound) {
		return "", nil
	}
	return token, err
}

// Invite gives a token that creates one more teacher.
func (a *Accounts) Invite(ctx context.Context, inviter string) (string, error) {
	return a.store.Invite(ctx, inviter, InvitationLife)
}

// Credentials are what a browser signs in with.
type Credentials struct{ Login, Password, Browser string }

func (c Credentials) pair() string { return Login(c.Login) + " " + c.Browser }

// Accept spends an invitation on a new account, and gives the token that signs it in.
func (a *Accounts) Accept(ctx context.Context, invitation, name string, c Credentials) (token string, err error) {
	teacher := store.Teacher{ID: store.NewID(), Login: Login(c.Login)}
	if err := a.store.CheckInvitation(ctx, invitation); err != nil {
		return "", err
	}
	if teacher.Name, err = plain.Name(name); err != nil {
		return "", err
	}
	if !loginPattern.MatchString(teacher.Login) {
		return "", i18n.M("classroom.bad-login")
	}
	if teacher.Password, err = a.newHash(ctx, c.Password); err != nil {
		return "", err
	}
	if err = a.store.AddTeacher(ctx, invitation, teacher); errors.Is(err, store.ErrTaken) {
		return "", i18n.M("classroom.login-taken", "login", teacher.Login)
	} else if err != nil {
		return "", err
	}
	return a.admit(ctx, teacher, c)
}

func (a *Accounts) newHash(ctx context.Context, password string) (string, error) {
	if length := utf8.RuneCountInString(password); length < MinPassword || length > MaxPassword {
		return "", i18n.M("classroom.password-length", "least", MinPassword, "most", MaxPassword)
	}
	return a.hasher.hash(ctx, password)
}

func (a *Accounts) admit(ctx context.Context, teacher store.Teacher, c Credentials) (string, error) {
	a.trusted.Store(c.pair(), true)
	return a.store.SignInTeacher(ctx, teacher.ID, SignInLife)
}

// SignIn gives a token for the browser.
func (a *Accounts) SignIn(ctx context.Context, c Credentials) (string, error) {
	teacher, err := a.verify(ctx, c)
	if err != nil {
		return "", err
	}
	return a.admit(ctx, teacher, c)
}

func (a *Accounts) verify(ctx context.Context, c Credentials) (store.Teacher, error) {
	teacher, err := a.store.TeacherByLogin(ctx, Login(c.Login))
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return teacher, err
	}
	// The hash is in the key so that a reset, which another process makes, also lifts the throttle.
	key := teacher.Password + Login(c.Login)
	if _, trusted := a.trusted.Load(c.pair()); trusted {
		key = teacher.Password + c.pair()
	}
	if !a.failures.Take(key) {
		return teacher, throttle.ErrTooMany
	}
	right, err := a.hasher.matches(ctx, c.Password, teacher.Password)
	if !right && err == nil {
		return teacher, ErrWrongPassword
	}
	a.failures.Refund(key)
	return teacher, err
}

// ChangePassword signs the teacher out everywhere, and gives a new token for this browser.
func (a *Accounts) ChangePassword(ctx context.Context, c Credentials, password string) (string, error) {
	teacher, err := a.verify(ctx, c)
	if err != nil {
		return "", err
	}
	if err := a.setPassword(ctx, teacher, password); err != nil {
		return "", err
	}
	return a.admit(ctx, teacher, c)
}

// ResetPassword gives a teacher a random password, and signs them out everywhere.
func (a *Accounts) ResetPassword(ctx context.Context, login string) (string, error) {
	teacher, err := a.store.TeacherByLogin(ctx, Login(login))
	if err != nil {
		return "", err
	}
	password := store.NewID()[:16]
	return password, a.setPassword(ctx, teacher, password)
}

func (a *Accounts) setPassword(ctx context.Context, teacher store.Teacher, password string) error {
	hash, err := a.newHash(ctx, password)
	if err != nil {
		return err
	}
	return a.store.SetPassword(ctx, teacher.ID, hash)
}
