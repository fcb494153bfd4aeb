// Package quota shares out what a server has little of. Each user is a browser, and has its own allowance. Its
// address has only a far larger one, since a whole lab may be behind it. Everything here is safe for concurrent use.
package quota

import (
	"sync"
	"time"

	"molinete/internal/limits/throttle"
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

	once                sync.Once
	browsers, addresses *throttle.Throttle
}

// Spend uses so many, unless some scope lacks them. A refusal costs nothing, so a browser that floods the server
// cannot spend its neighbours' share.
func (f *Flow) Spend(user User, n int) (short Scope) {
	f.once.Do(func() {
		f.browsers = throttle.New(f.PerBrowser, f.Period/time.Duration(f.PerBrowser))
		f.addresses = throttle.New(f.PerAddress, f.Period/time.Duration(f.PerAddress))
	})
	taken := f.addresses.TakeN(user.Address, n)
	if !taken {
		return Address
	}
	if taken = f.browsers.TakeN(user.Browser, n); !taken {
		f.addresses.RefundN(user.Address, n)
		return Browser
	}
	return None
}
