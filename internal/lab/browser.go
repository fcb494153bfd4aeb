// Package lab plays the browsers of a class against a real server, for the load generator and the fault tests.
package lab

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
)

// Browser has cookies and connections of its own.
type Browser struct {
	Site string // with no slash at the end
	Lang string

	client *http.Client
}

// NewBrowser makes a browser that has never been to the site.
func NewBrowser(site, lang string) *Browser {
	jar, _ := cookiejar.New(nil) // It has no options to get wrong.
	return &Browser{Site: site, Lang: lang, client: &http.Client{Jar: jar, Transport: &http.Transport{}}}
}

// Refusal is an answer whose status is not one of success.
type Refusal struct {
	Status int
	Body   string
}

func (r *Refusal) Error() string { return fmt.Sprintf("status %d: %.300s", r.Status, r.Body) }

// send follows redirects. Unless it fails, the caller closes the answer's body.
func (b *Browser) send(ctx context.Context, method, route, contentType string, body []byte) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, b.Site+route, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", contentType)
	request.Header.Set("Accept-Language", b.Lang)
	response, err := b.client.Do(request)
	if err != nil || response.StatusCode < http.StatusBadRequest {
		return response, err
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	return nil, &Refusal{response.StatusCode, string(text)}
}

// Page is where a browser has arrived.
type Page struct {
	URL  *url.URL
	Body []byte
}

func (b *Browser) visit(ctx context.Context, method, route, contentType string, body []byte) (Page, error) {
	response, err := b.send(ctx, method, route, contentType, body)
	if err != nil {
		return Page{}, err
	}
	defer response.Body.Close()
	page := Page{URL: response.Request.URL}
	page.Body, err = io.ReadAll(response.Body)
	return page, err
}

// Get loads a route.
func (b *Browser) Get(ctx context.Context, route string) (Page, error) {
	return b.visit(ctx, http.MethodGet, route, "", nil)
}

// Submit sends a form, given as a name and then a value.
func (b *Browser) Submit(ctx context.Context, route string, fields ...string) (Page, error) {
	form := url.Values{}
	for i := 0; i+1 < len(fields); i += 2 {
		form.Add(fields[i], fields[i+1])
	}
	return b.visit(ctx, http.MethodPost, route, "application/x-www-form-urlencoded", []byte(form.Encode()))
}

// Create posts a document, and gives the id that it was stored under.
func (b *Browser) Create(ctx context.Context, route string, document any) (string, error) {
	var created struct{ ID string }
	err := b.Stream(ctx, route, document, func(line []byte) error { return json.Unmarshal(line, &created) })
	if err == nil && created.ID == "" {
		err = io.ErrUnexpectedEOF
	}
	return created.ID, err
}

// Stream posts a document, and passes on each JSON value of the answer as it comes.
func (b *Browser) Stream(ctx context.Context, route string, document any, each func([]byte) error) error {
	body, err := json.Marshal(document)
	if err != nil {
		return err
	}
	response, err := b.send(ctx, http.MethodPost, route, "application/json", body)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	for values := json.NewDecoder(response.Body); ; {
		var value json.RawMessage
		if err := values.Decode(&value); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		if err := each(value); err != nil {
			return err
		}
	}
}

func (b *Browser) socketAddress(query string) string {
	return "ws" + strings.TrimPrefix(b.Site, "http") + "/ws?" + query
}
