package delta

// Finding the parts of a JSON text that is known to be valid. An item is a member of an object or an element of an array.

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// itemLength is the length of the item that a text starts with, or of the text if that is cut short.
func itemLength(text []byte) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			i += stringLength(text[i:]) - 1
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth < 0 {
				return i
			}
		case ',':
			if depth == 0 {
				return i
			}
		}
	}
	return len(text)
}

// stringLength includes the quotes.
func stringLength(text []byte) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '"':
			return i + 1
		case '\\':
			i++
		}
	}
	return len(text)
}

// keyLength includes the colon.
func keyLength(member []byte) int { return stringLength(member) + 1 }

// restLength is the length of the items that are left in a container.
func restLength(items []byte) int {
	length := itemLength(items)
	for items[length] == ',' {
		length += 1 + itemLength(items[length+1:])
	}
	return length
}

// findMember gives the offset of the member with a key among those that are left in an object, or -1.
func findMember(members, key []byte) int {
	for rest := members; rest[0] != '}'; rest = skipComma(rest[itemLength(rest):]) {
		if bytes.HasPrefix(rest, key) {
			return len(members) - len(rest)
		}
	}
	return -1
}

func take(text *[]byte, length int) []byte {
	taken := (*text)[:length]
	*text = (*text)[length:]
	return taken
}

func takeItem(text *[]byte) []byte { return take(text, itemLength(*text)) }

func skipComma(text []byte) []byte {
	if len(text) > 0 && text[0] == ',' {
		return text[1:]
	}
	return text
}

// commonPrefix compares eight bytes at a time.
func commonPrefix(a, b []byte) (length int) {
	most := min(len(a), len(b))
	for ; length+8 <= most; length += 8 {
		if differing := binary.LittleEndian.Uint64(a[length:]) ^ binary.LittleEndian.Uint64(b[length:]); differing != 0 {
			return length + bits.TrailingZeros64(differing)/8
		}
	}
	for length < most && a[length] == b[length] {
		length++
	}
	return length
}
