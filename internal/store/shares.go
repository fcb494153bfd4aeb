package store

import (
	"context"
	"crypto/rand"
	"strings"
)

// NewID makes an id that cannot be guessed: 26 lower-case letters and digits, which hold 130 random bits.
func NewID() string { return strings.ToLower(rand.Text()) }

// SaveShare stores a shared run and returns its id. A share never changes afterwards.
func (s *Store) SaveShare(ctx context.Context, document []byte) (string, error) {
	id := NewID()
	if err := s.write(ctx, may(`INSERT INTO shares (id, document) VALUES (?, ?)`, id, document)); err != nil {
		return "", err
	}
	return id, nil
}

// Share returns the document saved under id, byte for byte, or [ErrNotFound].
func (s *Store) Share(ctx context.Context, id string) ([]byte, error) {
	var document []byte
	err := s.db.QueryRowContext(ctx, `SELECT document FROM shares WHERE id = ?`, id).Scan(&document)
	return document, classify(err)
}
