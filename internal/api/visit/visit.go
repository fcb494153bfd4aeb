// Package visit works out who a request is from: its address, its browser, its language, and any student or teacher
// who is signed in.
package visit

import (
	"context"
	"crypto/rand"
	"net/http"
	"net/netip"
	"regexp"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/limits/quota"
	"molinete/internal/store"
)

// The cookies that any browser gets.
const (
	BrowserCookie = "molinete_browser"
	LangCookie    = "molinete_lang"
	cookieSeconds = 365 * 24 * 60 * 60
)

var browserID = regexp.MustCompile(`^[a-z2-7]{26}$`)

// A Visit is what is known about a request before it is routed.
type Visit struct {
	Lang i18n.Lang
	// User's Browser tells apart the computers of a lab that share one address. Anyone can clear it, so it proves nothing.
	quota.User
	// Nonce lets the page's own inline styles past the content security policy.
	Nonce string
	SignedIn
}

type visitKey struct{}

// Of gives the visit of a request that has been through [Site.Identify].
func Of(r *http.Request) Visit {
	found, _ := r.Context().Value(visitKey{}).(Visit)
	return found
}

// Site is what it takes to identify a server's visitors.
type Site struct {
	Store   *store.Store
	Prefix  string
	Proxies []netip.Prefix
}

// Identify gives the request with its visit attached, even when looking up who is signed in has failed.
func (s Site) Identify(w http.ResponseWriter, r *http.Request) (_ *http.Request, err error) {
	v := Visit{Lang: s.chooseLang(w, r), Nonce: rand.Text()}
	v.Address = s.addressOf(r)
	// Static files may be cached by a proxy, which must not hand one id to everyone.
	if !strings.HasPrefix(r.URL.Path, s.Prefix+"/static/") {
		v.Browser = s.recogniseBrowser(w, r)
		v.SignedIn, err = s.recognisePerson(w, r)
	}
	return r.WithContext(context.WithValue(r.Context(), visitKey{}, v)), err
}

// chooseLang prefers ?lang, which it remembers, then the choice remembered, then the browser's own setting.
func (s Site) chooseLang(w http.ResponseWriter, r *http.Request) i18n.Lang {
	if lang, ok := i18n.Parse(r.URL.Query().Get("lang")); ok {
		s.setCookie(w, r, LangCookie, string(lang), cookieSeconds)
		return lang
	}
	if cookie, err := r.Cookie(LangCookie); err == nil {
		if lang, ok := i18n.Parse(cookie.Value); ok {
			return lang
		}
	}
	return i18n.FromAcceptLanguage(r.Header.Get("Accept-Language"))
}

func (s Site) recogniseBrowser(w http.ResponseWriter, r *http.Request) string {
	if cookie, err := r.Cookie(BrowserCookie); err == nil && browserID.MatchString(cookie.Value) {
		return cookie.Value
	}
	id := store.NewID()
	s.setCookie(w, r, BrowserCookie, id, cookieSeconds)
	return id
}

// setCookie sets a cookie for so many seconds, or with 0, until the browser closes. An empty value removes it.
func (s Site) setCookie(w http.ResponseWriter, r *http.Request, name, value string, seconds int) {
	if value == "" {
		seconds = -1
	}
	http.SetCookie(w, &http.Cookie{Name: name, Value: value, Path: s.Prefix + "/", MaxAge: seconds, HttpOnly: true, Secure: IsHTTPS(r), SameSite: http.SameSiteLaxMode})
}
