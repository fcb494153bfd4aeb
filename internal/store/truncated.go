package store

// SQLite notices that a database was cut short only when it reads a part that is gone, and not always then. So the
// file's length is compared with its header, as laid out in sqlite.org/fileformat.html.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

const (
	magic                                = "SQLite format 3\x00"
	headerBytes, pageSizeAt, pageCountAt = 100, 16, 28
	logHeaderBytes, logSaltAt            = 32, 16
	frameHeaderBytes, frameSaltAt        = 24, 8
	// SQLite never writes the page at this offset.
	lockByte = 1 << 30
)

// checkLength fails with [ErrDamaged] for a truncated database. This process must not have the database open.
func checkLength(path string) error {
	header, size, err := readStart(path, headerBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	log, damaged := resolve(path)+"-wal", fmt.Errorf("%s: %w", path, ErrDamaged)
	_, logSize, _ := readStart(log, 0)
	switch {
	case size == 0 && logSize == 0, !bytes.HasPrefix([]byte(magic), header[:min(len(header), len(magic))]):
		return nil // a new database, or no database at all
	case size < headerBytes:
		return damaged
	}
	pageSize, pages := int64(binary.BigEndian.Uint16(header[pageSizeAt:])), int64(binary.BigEndian.Uint32(header[pageCountAt:]))
	if size >= pageSize*pages {
		return nil
	}
	logged := pagesInLog(log, pageSize) // After a crash in a checkpoint, the log still has the rest.
	for page := size/pageSize + 1; page <= pages; page++ {
		if !logged[page] && page != lockByte/pageSize+1 {
			return damaged
		}
	}
	return nil
}

func readStart(path string, most int64) (start []byte, size int64, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, 0, err
	}
	defer file.Close()
	start, readErr := io.ReadAll(io.LimitReader(file, most))
	size, err = file.Seek(0, io.SeekEnd)
	return start, size, errors.Join(readErr, err)
}

// pagesInLog stops at the first frame with another salt, which is left from an earlier use of the file.
func pagesInLog(path string, pageSize int64) map[int64]bool {
	const saltBytes = 8
	log, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer log.Close()
	pages, salt, frame := map[int64]bool{}, make([]byte, saltBytes), make([]byte, frameHeaderBytes)
	_, err = log.ReadAt(salt, logSaltAt)
	for at := int64(logHeaderBytes); err == nil; at += frameHeaderBytes + pageSize {
		if _, err = log.ReadAt(frame, at); err != nil || !bytes.HasPrefix(frame[frameSaltAt:], salt) {
			break
		}
		pages[int64(binary.BigEndian.Uint32(frame))] = true
	}
	return pages
}
