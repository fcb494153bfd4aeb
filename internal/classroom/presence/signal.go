package presence

import "sync"

// Signals tells those who listen for a key that something about it has changed. Its zero value is ready.
type Signals struct {
	mu        sync.Mutex
	listeners map[string]map[chan struct{}]bool
}

// Listen gives a channel that has a value whenever one of the keys has changed since it was last read, and at first.
func (s *Signals) Listen(keys ...string) (changed <-chan struct{}, stop func()) {
	c := make(chan struct{}, 1)
	c <- struct{}{}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.listeners == nil {
		s.listeners = map[string]map[chan struct{}]bool{}
	}
	for _, key := range keys {
		if s.listeners[key] == nil {
			s.listeners[key] = map[chan struct{}]bool{}
		}
		s.listeners[key][c] = true
	}
	return c, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		for _, key := range keys {
			if delete(s.listeners[key], c); len(s.listeners[key]) == 0 {
				delete(s.listeners, key)
			}
		}
	}
}

// Tell wakes a key's listeners. It never waits for them.
func (s *Signals) Tell(key string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for c := range s.listeners[key] {
		select {
		case c <- struct{}{}:
		default:
		}
	}
}
