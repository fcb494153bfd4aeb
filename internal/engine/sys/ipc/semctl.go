package ipc

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

// The commands that only semctl has.
const (
	getProcess = 11 + iota
	getValue
	getAll
	countDecreasers
	countZeroWaiters
	setValue
	setAll
)

// controlSet takes the union semun as the word that it holds.
func controlSet(c *engine.Call) (int, abi.Errno) {
	s, errno := findSet(c, c.Int(0))
	if errno != 0 {
		return -1, abi.EINVAL
	}
	switch c.Int(2) {
	case commandRemove:
		s.evict("semop", "semtimedop")
		s.remove()
	case commandSet:
	case commandStat:
		s.describe(c.Pointer(3), s.size)
	case getAll:
		for number := range s.size {
			c.Store(c.Pointer(3).Plus(2*int64(number)), isa.U16, uint64(s.value(number)))
		}
	case setAll:
		for number := range s.size {
			errno = max(errno, s.assign(number, int(c.Read(c.Pointer(3).Plus(2*int64(number)), isa.U16))))
		}
		s.serve()
	default:
		return s.controlOne(c.Int(1))
	}
	return 0, errno
}

func controlUses(c *engine.Call) {
	switch s, errno := findSet(c, c.Int(0)); {
	case errno != 0:
	case c.Int(2) == commandStat:
		s.describe(c.Pointer(3), s.size)
	case c.Int(2) == getAll:
		c.StoreBytes(c.Pointer(3), make([]byte, 2*s.size))
	case c.Int(2) == setAll:
		c.ReadBytes(c.Pointer(3), 2*s.size)
	}
}

func (s set) controlOne(number int) (int, abi.Errno) {
	c := s.c
	if number < 0 || number >= s.size {
		return -1, abi.EINVAL
	}
	c.Note(engine.Polled)
	switch command := c.Int(2); command {
	case getProcess:
		if c.Machine.ReplaysFormat1() {
			return -1, abi.EINVAL
		}
		return s.recall(firstSemaphoreWord + number), 0
	case getValue:
		return s.value(number), 0
	case setValue:
		errno := s.assign(number, int(int32(c.Arg(3))))
		s.serve()
		return 0, errno
	case countDecreasers, countZeroWaiters:
		return s.waiters(number, command == countZeroWaiters), 0
	default:
		return -1, abi.EINVAL
	}
}

func (s set) assign(number, value int) abi.Errno {
	if value < 0 || value > highestValue {
		return abi.ERANGE
	}
	s.reset(number, value)
	s.usedBy(s.c.Thread.Process(), firstSemaphoreWord+number)
	first, end := s.c.Thread.Process(), s.c.Thread.Process()+1
	if abi.Has(s.c, abi.Forks) && !s.c.Machine.ReplaysFormat1() {
		first, end = 0, s.c.Machine.Threads()
	}
	for process := first; process < end; process++ { // nobody is to undo what came before
		if s.c.Machine.Record(abi.Of(undoRecord, process)) != nil {
			s.adjust(process, number, func(int) int { return 0 })
		}
	}
	return 0
}

// waiters takes those who wait on a semaphore that is not zero to be waiting for zero.
func (s set) waiters(number int, forZero bool) (count int) {
	m := s.c.Machine
	for id := range m.Threads() {
		if id != s.c.Thread.ID() && m.BlockedOn(id, s.c.Addr(s.at(number))) && forZero == (s.value(number) != 0) {
			count++
		}
	}
	return count
}
