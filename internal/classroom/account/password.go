package account

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"
	"sync/atomic"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"

	"molinete/internal/limits/throttle"
)

// cost is the work of one hash.
type cost struct {
	kibibytes, passes uint32
	lanes             uint8
}

// usualCost is the least that OWASP advises for argon2id. A hash names its own cost, so this can rise.
var usualCost = cost{kibibytes: 19 << 10, passes: 2, lanes: 1}

const (
	hashesAtOnce  = 2
	hashesWaiting = 64
	saltBytes     = 16
	keyBytes      = 32
	costFormat    = "m=%d,t=%d,p=%d"
)

// hasher works on a few passwords at a time, so that a burst of sign-ins takes bounded memory.
type hasher struct {
	slots   chan struct{}
	waiting atomic.Int32
}

func (h *hasher) derive(ctx context.Context, password string, salt []byte, c cost) ([]byte, error) {
	defer h.waiting.Add(-1)
	if h.waiting.Add(1) > hashesWaiting {
		return nil, throttle.ErrTooMany
	}
	select {
	case h.slots <- struct{}{}:
		defer func() { <-h.slots }()
		return argon2.IDKey(norm.NFKC.Bytes([]byte(password)), salt, c.passes, c.kibibytes, c.lanes, keyBytes), nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// hash gives the usual "$argon2id$…" string.
func (h *hasher) hash(ctx context.Context, password string) (string, error) {
	salt, c, encode := make([]byte, saltBytes), usualCost, base64.RawStdEncoding.EncodeToString
	_, _ = rand.Read(salt)
	key, err := h.derive(ctx, password, salt, c)
	return fmt.Sprintf("$argon2id$v=%d$"+costFormat+"$%s$%s", argon2.Version, c.kibibytes, c.passes, c.lanes, encode(salt), encode(key)), err
}

// matches takes as long with no hash as with one, so that the time does not tell which logins exist.
func (h *hasher) matches(ctx context.Context, password, hash string) (bool, error) {
	c := usualCost
	var salt, wanted []byte
	if parts := strings.Split(hash, "$"); len(parts) == 6 {
		if _, err := fmt.Sscanf(parts[3], costFormat, &c.kibibytes, &c.passes, &c.lanes); err != nil {
			return false, fmt.Errorf("a stored password hash is malformed: %w", err)
		}
		salt, _ = base64.RawStdEncoding.DecodeString(parts[4])
		wanted, _ = base64.RawStdEncoding.DecodeString(parts[5])
	}
	key, err := h.derive(ctx, password, salt, c)
	return err == nil && subtle.ConstantTimeCompare(key, wanted) == 1, err
}
