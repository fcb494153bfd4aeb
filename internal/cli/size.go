package cli

import (
	"strconv"

	"github.com/dustin/go-humanize"
)

// byteSize is a flag such as 512MiB.
type byteSize int64

func (s *byteSize) String() string { return humanize.IBytes(uint64(*s)) }

func (s *byteSize) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err == nil && size > 1<<62 {
		err = strconv.ErrRange
	}
	*s = byteSize(size)
	return err
}
