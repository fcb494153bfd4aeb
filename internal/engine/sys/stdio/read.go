package stdio

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/engine/taint"
	"molinete/internal/isa"
)

var reading = engine.Library{
	"getchar":   takesInput(standard(stdin), getCharacter),
	"fgetc":     takesInput(streamArg(0), getCharacter),
	"getc":      takesInput(streamArg(0), getCharacter),
	"fgets":     reader(streamArg(2), getLine),
	"gets":      reader(standard(stdin), getUnboundedLine),
	"fread":     abi.With(reader(streamArg(3), getItems), engine.FlowReadsItems, 0),
	"scanf":     reader(standard(stdin), scanning(0, direct)),
	"vscanf":    reader(standard(stdin), scanning(0, listed)),
	"fscanf":    reader(streamArg(0), scanning(1, direct)),
	"vfscanf":   reader(streamArg(0), scanning(1, listed)),
	"sscanf":    fromMemory(scanning(1, direct)),
	"vsscanf":   fromMemory(scanning(1, listed)),
	"__get_row": takesInput(streamArg(1), getRow),
	"read": {
		FenceIf: communicates(firstArg), Do: readDescriptor, Waits: readWaits, DryRun: dryRunRead, Breaks: inputBreaks,
		Needs: abi.ReadsFiles, Flow: engine.FlowReads, InFormat1: abi.FenceInFormat1,
	},
	"__strtod": onMemory(textToFloat, textToFloat),
}

const inputBreaks = engine.ByCancel | engine.BySignal | engine.Restarts

// input is bytes that a call looks at before it takes any, so that it can be tried first to see if it would wait.
type input struct {
	c       *engine.Call
	more    func(skip int) []byte
	seen    []byte
	at      int
	ranOut  bool
	effects []func()

	dryRun bool // the call is only tried, and so may not allocate
}

// peek gives the next byte, or endOfFile. One call sees no more than the largest file holds.
func (in *input) peek() int {
	if in.at == len(in.seen) && !in.ranOut && in.at <= vfs.MaxFileSize {
		chunk := in.more(len(in.seen))
		in.seen, in.ranOut = append(in.seen, chunk[:min(len(chunk), max(64, len(in.seen)))]...), len(chunk) == 0
	}
	if in.at == len(in.seen) {
		return endOfFile
	}
	return int(in.seen[in.at])
}

// until takes up to limit bytes, ending with the first that equals last.
func (in *input) until(last, limit int) []byte {
	from := in.at
	for in.at-from < limit && in.peek() != endOfFile {
		if in.at++; int(in.seen[in.at-1]) == last {
			break
		}
	}
	return in.seen[from:in.at:in.at]
}

// later notes what the call does to memory, if it turns out not to wait.
func (in *input) later(effect func()) { in.effects = append(in.effects, effect) }

func (in *input) put(p isa.Pointer, data []byte) { in.later(func() { in.c.StoreBytes(p, data) }) }

func (in *input) commit() {
	for _, effect := range in.effects {
		effect()
	}
}

// ended reports whether the stream has met its end, where it stays until clearerr or a seek.
func (s stream) ended() bool { return s.state()&atEnd != 0 && !s.c.Machine.ReplaysFormat1() }

func (s stream) input() *input {
	in, held := &input{c: s.c}, s.heldBack()
	if held > 0 {
		in.seen = []byte{byte(s.state() >> putBackShift)}
	}
	peek := s.buffer().Peeker()
	in.more = func(skip int) []byte { return peek(skip - held) }
	in.ranOut = !s.file.Readable() || s.ended()
	return in
}

// reader is takesInput for a call that stores in the program's own memory, where it can race.
func reader(from descriptorFrom, parse func(*input) int) *engine.Builtin {
	builtin := takesInput(from, parse)
	builtin.DryRun = func(c *engine.Call) {
		if _, blocked := builtin.Waits(c); !blocked && !c.Failed() {
			in := streamOf(c, from(c)).input()
			in.dryRun = true
			parse(in)
			in.commit()
		}
	}
	return builtin
}

func takesInput(from descriptorFrom, parse func(*input) int) *engine.Builtin {
	return &engine.Builtin{
		FenceIf: communicates(from), Breaks: inputBreaks, Needs: abi.ReadsFiles,
		InFormat1: func(old *engine.Builtin) { old.Fence, old.Breaks, old.Withdraw = true, engine.ByCancel, nil },
		Withdraw: func(c *engine.Call) { // the call fails as at the end of its file
			c.ReturnInt(parse(&input{c: c, ranOut: true}))
			stream{c: c, fd: from(c)}.change(0, failed)
		},
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			s := streamOf(c, from(c))
			if !s.file.Readable() || !s.file.MayGrow() || !s.file.Blocks() || s.file.Node().Crammed() || s.ended() {
				return engine.Wait{}, false
			}
			in := s.input()
			parse(in)
			return engine.Wait{Kind: vfs.OnPipe}, in.ranOut
		},
		Do: func(c *engine.Call) {
			if s := streamOf(c, from(c)); !c.Failed() {
				s.read(parse)
			}
		},
	}
}

func (s stream) read(parse func(*input) int) {
	if s.file != nil && s.file.IsTerminal() {
		vfs.Flush(s.c)
	}
	s.buffer().Flush()
	in, held := s.input(), s.heldBack()
	s.c.ReturnInt(parse(in))
	abi.Noted(s.c)
	noteIfRandom(s.c, s.file)
	in.commit()
	if in.at > 0 && held > 0 {
		s.change(everything&^(atEnd|failed), 0)
	}
	if len(in.seen) > held {
		s.buffer().Consume(max(in.at-held, 0), len(in.seen)-held)
	}
	switch {
	case !s.file.Readable():
		s.change(0, failed)
		abi.SetErrno(s.c, abi.EBADF)
	case in.ranOut && s.file.MayGrow() && !s.file.Blocks() && !s.ended() && !s.c.Machine.ReplaysFormat1():
		s.change(0, failed)
		s.c.Note(engine.Polled)
		abi.SetErrno(s.c, abi.EAGAIN)
	case in.ranOut:
		s.change(0, atEnd)
	}
}

// noteIfRandom tells a search that it tries only one of the values that the random device might give.
func noteIfRandom(c *engine.Call, file *vfs.File) {
	if file.Readable() && !file.IsTerminal() && file.Node().Kind() == vfs.Random && taint.FillingMatters(c) {
		c.NoteLabel(engine.Sampled, "/dev/urandom")
	}
}

func textInput(c *engine.Call) *input {
	return &input{c: c, seen: []byte(c.String(c.Pointer(0))), more: func(int) []byte { return nil }}
}

func fromMemory(parse func(*input) int) *engine.Builtin {
	do := func(dryRun bool) func(*engine.Call) {
		return func(c *engine.Call) {
			in := textInput(c)
			in.dryRun = dryRun
			c.ReturnInt(parse(in))
			in.commit()
		}
	}
	return onMemory(do(false), do(true))
}

func getCharacter(in *input) int {
	char := in.peek()
	in.until(char, 1)
	return char
}

func getLine(in *input) int {
	room := in.c.Int(1)
	line := in.until('\n', room-1)
	if len(line) == 0 && room != 1 {
		return 0
	}
	in.put(in.c.Pointer(0), append(line, 0))
	return in.c.Int(0)
}

func getUnboundedLine(in *input) int {
	line := in.until('\n', isa.MaxObjectSize)
	if len(line) == 0 {
		return 0
	}
	if last := len(line) - 1; line[last] == '\n' {
		line = line[:last:last]
	}
	in.put(in.c.Pointer(0), append(line, 0))
	return in.c.Int(0)
}

// getRow reads up to a delimiter into a new block with a zero byte at its end, and returns that, or NULL.
func getRow(in *input) int {
	if row := in.until(in.c.Int(0)&0xff, isa.MaxObjectSize); len(row) > 0 {
		in.later(func() {
			block := in.c.Allocate(uint64(len(row) + 1))
			in.c.WriteBytes(block, row)
			in.c.Return(uint64(block))
		})
	}
	return 0
}

func getItems(in *input) int {
	size := in.c.Arg(1)
	data := in.until(endOfFile, int(min(size*in.c.Arg(2), isa.MaxObjectSize)))
	in.put(in.c.Pointer(0), data)
	return int(uint64(len(data)) / max(size, 1))
}

func starved(file *vfs.File) bool { return file.Readable() && file.MayGrow() && file.Node().Size == 0 }

func readWaits(c *engine.Call) (engine.Wait, bool) {
	file := vfs.Lookup(c, c.Int(0))
	return engine.Wait{Kind: vfs.OnPipe}, starved(file) && file.Blocks() && c.Arg(2) > 0
}

// nextBytes is what a read would take: at most a line from the terminal.
func nextBytes(c *engine.Call, file *vfs.File) []byte {
	last := endOfFile
	if file.IsTerminal() {
		last = '\n'
	}
	return (&input{c: c, more: file.Peek}).until(last, int(min(c.Arg(2), isa.MaxObjectSize)))
}

func dryRunRead(c *engine.Call) {
	if file := vfs.Lookup(c, c.Int(0)); file.Readable() {
		c.StoreBytes(c.Pointer(1), nextBytes(c, file))
	}
}

func readDescriptor(c *engine.Call) {
	abi.Noted(c)
	switch file := vfs.Lookup(c, c.Int(0)); {
	case !file.Readable():
		abi.Fail(c, abi.EBADF)
	case starved(file) && c.Arg(2) > 0:
		c.Note(engine.Polled)
		abi.Fail(c, abi.EAGAIN)
	default:
		data := nextBytes(c, file)
		noteIfRandom(c, file)
		c.StoreBytes(c.Pointer(1), data)
		file.Consume(len(data))
		c.ReturnInt(len(data))
	}
}
