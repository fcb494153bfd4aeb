// Package quota shares out what a server has little of. Each user is a browser, and has its own allowance. Its
// address has only a far larger one, since a whole lab may be behind it. Everything here is safe for concurrent use.
package quota

import (
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// User is who is asking.
type User struct{ Browser, Address string }

// Scope says whose allowance has run out.
type Scope string

// The scopes.
const (
	None    Scope = ""
	Browser Scope = "browser"
	Address Scope = "address"
	Server  Scope = "server"
)

// Stock is something that is held and given back, such as a connection.
type Stock struct {
	PerBrowser, PerAddress, InAll int

	mu        sync.Mutex
	byBrowser map[string]int
	byAddress map[string]int
	held      int
}

// Take gives the user so many, unless some scope lacks them.
func (s *Stock) Take(user User, n int) (short Scope) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.byBrowser[user.Browser]+n > s.PerBrowser:
		return Browser
	case s.byAddress[user.Address]+n > s.PerAddress:
		return Address
	case s.held+n > s.InAll:
		return Server
	}
	s.add(user, n)
	return None
}

// Give takes back what [Stock.Take] gave.
func (s *Stock) Give(user User, n int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.add(user, -n)
}

// Held is how many are out.
func (s *Stock) Held() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.held
}

func (s *Stock) add(user User, n int) {
	if s.byBrowser == nil {
		s.byBrowser, s.byAddress = map[string]int{}, map[string]int{}
	}
	s.held += n
	if s.byBrowser[user.Browser] += n; s.byBrowser[user.Browser] == 0 {
		delete(s.byBrowser, user.Browser)
	}
	if s.byAddress[user.Address] += n; s.byAddress[user.Address] == 0 {
		delete(s.byAddress, user.Address)
	}
}

// Flow is something that is used up and comes back with time, such as requests. A whole allowance may be spent at
// once, and takes one Period to come back.
type Flow struct {
	PerBrowser, PerAddress int
	Period                 time.Duration

	mu      sync.Mutex
	buckets map[bucketKey]*rate.Limiter
	swept   time.Time
}

type bucketKey struct {
	scope Scope
	name  string
}

// Spend uses so many, unless some scope lacks them. A refusal costs nothing, so a browser that floods the server
// cannot spend its neighbours' share.
func (f *Flow) Spend(user User, n int) (short Scope) {
	f.mu.Lock()
	defer f.mu.Unlock()
	now := time.Now()
	f.sweep(now)
	address := f.bucket(bucketKey{Address, user.Address}, f.PerAddress)
	if address.TokensAt(now) < float64(n) {
		return Address
	}
	if !f.bucket(bucketKey{Browser, user.Browser}, f.PerBrowser).AllowN(now, n) {
		return Browser
	}
	address.AllowN(now, n)
	return None
}

func (f *Flow) bucket(key bucketKey, allowance int) *rate.Limiter {
	if f.buckets == nil {
		f.buckets = map[bucketKey]*rate.Limiter{}
	}
	if f.buckets[key] == nil {
		f.buckets[key] = rate.NewLimiter(rate.Limit(float64(allowance)/f.Period.Seconds()), allowance)
	}
	return f.buckets[key]
}

// sweep forgets those whose allowance is whole again.
func (f *Flow) sweep(now time.Time) {
	if now.Sub(f.swept) < min(f.Period, time.Minute) {
		return
	}
	f.swept = now
	maps.DeleteFunc(f.buckets, func(_ bucketKey, bucket *rate.Limiter) bool {
		return bucket.TokensAt(now) >= float64(bucket.Burst())
	})
}
