package jobs

import "container/list"

// cache keeps the results that were used last, up to a number of bytes. The pool's lock guards it.
type cache struct {
	room    int
	entries map[key]*list.Element
	order   list.List // of cached, the latest first
}

type cached struct {
	key    key
	result *Result
	bytes  int
}

func (c *cache) get(k key) *Result {
	element, ok := c.entries[k]
	if !ok {
		return nil
	}
	c.order.MoveToFront(element)
	entry, _ := element.Value.(cached)
	return entry.result
}

func (c *cache) put(entry cached) {
	if c.entries[entry.key] != nil {
		return
	}
	c.entries[entry.key] = c.order.PushFront(entry)
	for c.room -= entry.bytes; c.room < 0; {
		oldest, _ := c.order.Remove(c.order.Back()).(cached)
		delete(c.entries, oldest.key)
		c.room += oldest.bytes
	}
}
