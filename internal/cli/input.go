package cli

import (
	"context"
	"io"

	"molinete/internal/i18n"
)

// patientReader gives up waiting when its context is done, since nothing can interrupt a read of a terminal or a
// pipe that stays open and silent.
type patientReader struct {
	ctx  context.Context //nolint:containedctx // Read has no other way to get it
	from io.Reader
}

var errNoInput = i18n.M("cli.no-input")

func (r patientReader) Read(to []byte) (int, error) {
	type result struct {
		data []byte
		err  error
	}
	if r.ctx.Err() != nil {
		return 0, errNoInput
	}
	done := make(chan result, 1)
	go func(data []byte) {
		n, err := r.from.Read(data)
		done <- result{data[:n], err}
	}(make([]byte, len(to)))
	select {
	case got := <-done:
		return copy(to, got.data), got.err
	case <-r.ctx.Done():
		return 0, errNoInput
	}
}

// programInput reads standard input only as far as the program asks, so that it can prompt first.
type programInput struct {
	from          patientReader
	beforeWaiting func()
	read          []byte
	ended         bool
	// abandoned is set when the wait was given up. The program then saw an end of input that is not really there.
	abandoned bool
}

func (in *programInput) at(offset int) []byte {
	for offset >= len(in.read) && !in.ended {
		in.beforeWaiting()
		var chunk [4096]byte
		n, err := in.from.Read(chunk[:])
		in.read, in.ended = append(in.read, chunk[:n]...), err != nil
		in.abandoned = in.ended && in.from.ctx.Err() != nil
	}
	return in.read[min(offset, len(in.read)):]
}
