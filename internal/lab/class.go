package lab

import (
	"context"
	"errors"
	"path"
	"regexp"
)

// The account that [OpenClass] makes.
const (
	Login    = "teacher"
	Password = "a long enough password"
)

// Class is a class with its teacher signed in.
type Class struct {
	ID      string
	Teacher *Browser

	joinRoute string
}

var (
	// Invitation finds the route that makes the first teacher, in what a new server prints.
	Invitation = regexp.MustCompile(`/teacher/welcome/\w+`)
	joinRoute  = regexp.MustCompile(`/join/\w+`)
)

// OpenClass spends a server's first invitation, and makes a class.
func OpenClass(ctx context.Context, site, invitation string) (*Class, error) {
	teacher := NewBrowser(site, "en")
	if _, err := teacher.Submit(ctx, invitation, "name", "Teacher", "login", Login, "password", Password); err != nil {
		return nil, err
	}
	dashboard, err := teacher.Submit(ctx, "/teacher/classes", "name", "Operating Systems")
	if err != nil {
		return nil, err
	}
	class := &Class{ID: path.Base(dashboard.URL.Path), Teacher: teacher, joinRoute: string(joinRoute.Find(dashboard.Body))}
	if class.joinRoute == "" {
		return nil, errors.New("the dashboard has no link to join by")
	}
	return class, nil
}

// Join brings in a student, on a browser of their own.
func (c *Class) Join(ctx context.Context, name, lang string) (*Browser, error) {
	student := NewBrowser(c.Teacher.Site, lang)
	_, err := student.Submit(ctx, c.joinRoute, "name", name, "namesake", "yes")
	return student, err
}

// Assign publishes a "break it" on a program's assertions, and gives its id.
func (c *Class) Assign(ctx context.Context, title, source string) (string, error) {
	dashboard, err := c.Teacher.Submit(ctx, "/teacher/classes/"+c.ID+"/assign",
		"title", title, "source", source, "kind", "break", "property", "assertions", "action", "publish")
	if err != nil {
		return "", err
	}
	return dashboard.URL.Query().Get("assignment"), nil
}
