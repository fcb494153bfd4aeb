package api

import (
	"context"
	"crypto/rand"
	"net/http"
	"regexp"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/store"
)

const (
	browserCookie = "molinete_browser"
	langCookie    = "molinete_lang"
	cookieSeconds = 365 * 24 * 60 * 60
)

var browserID = regexp.MustCompile(`^[a-z2-7]{26}$`)

// A visit is what is known about a request before it is routed.
type visit struct {
	lang i18n.Lang
	// browser tells apart the computers of a lab that share one address. Anyone can clear it, so it proves nothing.
	browser string
	nonce   string
	signedIn
}

type visitKey struct{}

func visitOf(r *http.Request) visit {
	found, _ := r.Context().Value(visitKey{}).(visit)
	return found
}

func langOf(r *http.Request) i18n.Lang { return visitOf(r).lang }

// identify works out the request's visit, and sets the headers that every answer has.
func (s *Server) identify(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var err error
		v := visit{lang: s.chooseLang(w, r), nonce: rand.Text()}
		// Static files may be cached by a proxy, which must not hand one id to everyone.
		if !strings.HasPrefix(r.URL.Path, s.prefix+"/static/") {
			v.browser = s.recogniseBrowser(w, r)
			v.signedIn, err = s.recognisePerson(w, r)
		}
		setSecurityHeaders(w.Header(), v.nonce)
		if r = r.WithContext(context.WithValue(r.Context(), visitKey{}, v)); err != nil {
			s.fail(w, r, err)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// chooseLang prefers ?lang, which it remembers, then the choice remembered, then the browser's own setting.
func (s *Server) chooseLang(w http.ResponseWriter, r *http.Request) i18n.Lang {
	if lang, ok := i18n.Parse(r.URL.Query().Get("lang")); ok {
		s.setCookie(w, r, langCookie, string(lang))
		return lang
	}
	if cookie, err := r.Cookie(langCookie); err == nil {
		if lang, ok := i18n.Parse(cookie.Value); ok {
			return lang
		}
	}
	return i18n.FromAcceptLanguage(r.Header.Get("Accept-Language"))
}

func (s *Server) recogniseBrowser(w http.ResponseWriter, r *http.Request) string {
	if cookie, err := r.Cookie(browserCookie); err == nil && browserID.MatchString(cookie.Value) {
		return cookie.Value
	}
	id := store.NewID()
	s.setCookie(w, r, browserCookie, id)
	return id
}

func (s *Server) setCookie(w http.ResponseWriter, r *http.Request, name, value string) {
	http.SetCookie(w, &http.Cookie{
		Name: name, Value: value, Path: s.prefix + "/", MaxAge: cookieSeconds,
		HttpOnly: true, Secure: isHTTPS(r), SameSite: http.SameSiteLaxMode,
	})
}
