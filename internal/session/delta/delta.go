// Package delta describes one JSON object by how it differs from another, working on their texts alone.
//
// The changes to an object are an object, with a member for each of its members that differs:
//
//	{…}        the changes to an object; or to an array, by index, with "length" if it is shorter
//	[value]    that value, in place of any other
//	[]         the member is gone
//	otherwise  that string, number, boolean or null, in place of any other
//
// So {"a":{"1":5,"length":2},"b":[],"c":[{}]} turns {"a":[1,2,3],"b":true} into {"a":[1,5],"c":{}}.
// web/static/js/workbench/frames.js applies them.
package delta

import (
	"bytes"
	"strconv"
)

// AppendMembers adds the members of the changes from old to now, each followed by a comma. Both must be JSON objects
// with no spaces between their tokens. It is quickest, and the changes smallest, if their keys are in the same order.
func AppendMembers(to, old, now []byte) []byte {
	if bytes.Equal(old, now) {
		return to
	}
	d := differ{out: to, old: old, now: now}
	d.members()
	return d.out
}

// differ reads the two texts side by side, and consumes them as it goes.
type differ struct{ out, old, now []byte }

// members consumes an object from each text.
func (d *differ) members() {
	d.old, d.now = d.old[1:], d.now[1:]
	for d.skipEqual(); d.now[0] != '}'; d.skipEqual() {
		key := take(&d.now, keyLength(d.now))
		if at := findMember(d.old, key); at >= 0 {
			d.remove(take(&d.old, at))
			d.old = d.old[len(key):]
			d.change(key)
		} else {
			d.set(key, takeItem(&d.now))
		}
	}
	d.remove(take(&d.old, restLength(d.old)))
	d.old, d.now = d.old[1:], d.now[1:]
}

// elements consumes an array from each text.
func (d *differ) elements() {
	d.old, d.now = d.old[1:], d.now[1:]
	index := d.skipEqual()
	for ; d.now[0] != ']'; index += 1 + d.skipEqual() {
		var room [24]byte
		key := append(strconv.AppendInt(append(room[:0], '"'), int64(index), 10), `":`...)
		if d.old[0] == ']' {
			d.set(key, takeItem(&d.now))
		} else {
			d.change(key)
		}
	}
	if surplus := take(&d.old, restLength(d.old)); len(surplus) > 0 {
		d.out = append(strconv.AppendInt(append(d.out, `"length":`...), int64(index), 10), ',')
	}
	d.old, d.now = d.old[1:], d.now[1:]
}

// skipEqual consumes and counts the members or elements with which both texts go on, and the commas around them.
func (d *differ) skipEqual() (count int) {
	d.old, d.now = skipComma(d.old), skipComma(d.now)
	for equal := commonPrefix(d.old, d.now); ; count++ {
		length := itemLength(d.now[:equal])
		if length == 0 || length == equal { // the container's end, or an item that may differ
			return count
		}
		if d.now[length] == ',' {
			length++
		}
		d.old, d.now, equal = d.old[length:], d.now[length:], equal-length
	}
}

// change consumes a value from each text, and writes the member for their difference, if there is any.
func (d *differ) change(key []byte) {
	opener, whole, start := d.now[0], d.now, len(d.out)
	if opener != d.old[0] || opener != '{' && opener != '[' {
		old, now := takeItem(&d.old), takeItem(&d.now)
		if !bytes.Equal(old, now) {
			d.set(key, now)
		}
		return
	}
	if d.out = append(append(d.out, key...), '{'); opener == '{' {
		d.members()
	} else {
		d.elements()
	}
	whole = whole[:len(whole)-len(d.now)]
	switch changes := len(d.out) - start - len(key) - 1; {
	case changes == 0:
		d.out = d.out[:start]
	case changes > len(whole):
		d.out = d.out[:start]
		d.set(key, whole)
	default:
		d.out = append(d.out[:len(d.out)-1], "},"...)
	}
}

func (d *differ) set(key, value []byte) {
	if d.out = append(d.out, key...); value[0] == '{' || value[0] == '[' {
		d.out = append(append(append(d.out, '['), value...), "],"...)
	} else {
		d.out = append(append(d.out, value...), ',')
	}
}

func (d *differ) remove(members []byte) {
	for ; len(members) > 0; members = skipComma(members[itemLength(members):]) {
		d.out = append(append(d.out, members[:keyLength(members)]...), "[],"...)
	}
}
