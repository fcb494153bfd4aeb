// Package throttle limits how often something may be done, such as a guess at a password. It keeps a token bucket for
// each key, as the time at which the bucket will be full again.
package throttle

import (
	"crypto/sha256"
	"maps"
	"sync"
	"time"

	"molinete/internal/i18n"
)

// ErrTooMany is the refusal of one who must wait.
var ErrTooMany error = &tooMany{}

type tooMany struct{}

func (e *tooMany) Error() string { return e.Unwrap().Error() }
func (*tooMany) Unwrap() error   { return i18n.M("classroom.too-many-tries") }

// Throttle gives each key a stock of tries, which refills with time. It is safe for concurrent use.
type Throttle struct {
	stock    int
	interval time.Duration

	mu    sync.Mutex
	full  map[[sha256.Size]byte]time.Time // when each key's stock will be whole again
	swept time.Time
}

// New makes a throttle that allows so many tries at once, and then one for each interval.
func New(stock int, interval time.Duration) *Throttle {
	return &Throttle{stock: stock, interval: interval, full: map[[sha256.Size]byte]time.Time{}}
}

// Take spends a try, if the key has one. Spending it before the outcome is known keeps a burst from slipping through.
func (t *Throttle) Take(key string) bool { return t.TakeN(key, 1) }

// TakeN spends so many tries, or none.
func (t *Throttle) TakeN(key string, n int) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	id, now := sha256.Sum256([]byte(key)), time.Now()
	if now.Sub(t.swept) > time.Minute {
		maps.DeleteFunc(t.full, func(_ [sha256.Size]byte, full time.Time) bool { return full.Before(now) })
		t.swept = now
	}
	owed := max(t.full[id].Sub(now), 0) + time.Duration(n)*t.interval
	if owed > time.Duration(t.stock)*t.interval {
		return false
	}
	t.full[id] = now.Add(owed)
	return true
}

// Refund gives back a try that went well.
func (t *Throttle) Refund(key string) { t.RefundN(key, 1) }

// RefundN gives back so many.
func (t *Throttle) RefundN(key string, n int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	id := sha256.Sum256([]byte(key))
	if full, known := t.full[id]; known {
		t.full[id] = full.Add(-time.Duration(n) * t.interval)
	}
}
