package source

import "strings"

// Addition is text that the compiler adds to a unit. An error in it is put down to an offset of a file.
type Addition struct {
	File   *File
	Offset int
	Text   string
}

// addBefore writes the file's remarks that come before an offset.
func (c *copier) addBefore(offset int) {
	for ; len(c.remarks) > 0 && c.remarks[0].Offset < offset; c.remarks = c.remarks[1:] {
		if remark := c.remarks[0]; remark.Offset >= c.copied {
			c.replace(Token{Start: remark.Offset}, remark.Text)
		}
	}
}

// RemarkAt gives the offset at which a remark starts, from any offset in its last line.
func (u *Unit) RemarkAt(offset int) int { return strings.LastIndexByte(u.Text[:offset], '\n') }
