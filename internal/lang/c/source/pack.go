package source

import (
	"cmp"
	"fmt"
	"strconv"

	"molinete/internal/i18n"
)

// PackPragma is such that "#pragma molinete_pack N" is where Unit.Packings[N] applies, unless an #if skips it.
const PackPragma = "molinete_pack"

// Packing is a #pragma pack.
type Packing struct {
	Applies   bool // the parser met it
	offset    int
	push, pop bool
	ceiling   int64
}

func (c *copier) pack(token Token, arguments []Token) {
	p := Packing{}
	for _, part := range arguments {
		switch part.Text {
		case "(", ",", ")":
		case "push":
			p.push = true
		case "pop":
			p.pop = true
		case "1", "2", "4", "8", "16":
			p.ceiling, _ = strconv.ParseInt(part.Text, 10, 64)
		default:
			c.note(token, c.file.Error(part.Start, i18n.M("c.unsupported", "name", part.Text)))
			return
		}
	}
	c.replace(token, fmt.Sprintf("#pragma %s %d", PackPragma, len(c.unit.Packings)))
	p.offset = c.text.Len()
	c.unit.Packings = append(c.unit.Packings, p)
}

// PackingAt is the greatest alignment that #pragma pack allows at an offset of the unit's text, or 0 for any.
func (u *Unit) PackingAt(offset int) (ceiling int64) {
	var saved []int64
	for _, p := range u.Packings {
		switch {
		case !p.Applies || p.offset > offset:
		case p.pop && len(saved) > 0:
			ceiling, saved = saved[len(saved)-1], saved[:len(saved)-1]
		case p.push:
			saved, ceiling = append(saved, ceiling), cmp.Or(p.ceiling, ceiling)
		case !p.pop:
			ceiling = p.ceiling
		}
	}
	return ceiling
}
