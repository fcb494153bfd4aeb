package source

import "strings"

// prune blanks each of the headers' one-line prototypes whose name occurs nowhere else in the unit.
// They are most of what the parser would read, and can have no effect. Every offset stays as it was.
func (u *Unit) prune() {
	uses := map[string]int{}
	for word := range strings.FieldsFuncSeq(u.Text, endsName) {
		uses[word]++
	}
	text := []byte(u.Text)
	for i, p := range u.pieces {
		end := len(u.Text)
		if i+1 < len(u.pieces) {
			end = u.pieces[i+1].start
		}
		piece := u.Text[p.start:end]
		if p.file.IsLibrary() {
			u.blankUnused(text[p.start:end], piece, uses)
		} else if strings.Contains(piece, "##") || strings.Contains(piece, "\\\n") { // either can put a name together
			u.Unused = nil
			return
		}
	}
	u.Pruned = string(text)
}

func (u *Unit) blankUnused(into []byte, header string, uses map[string]int) {
	continued := false
	for line := range strings.Lines(header) {
		if name := prototypeName(line); !continued && uses[name] == 1 {
			u.Unused = append(u.Unused, name)
			copy(into, strings.Repeat(" ", len(line)-1))
		}
		into, continued = into[len(line):], strings.HasSuffix(line, "\\\n")
	}
}

// prototypeName gives f for a line such as "int *f(int);", and nothing for any other, such as "void (*p)(int);".
func prototypeName(line string) string {
	head, rest, _ := strings.Cut(line, "(")
	if !strings.HasSuffix(rest, ");\n") || endsName(rune(line[0])) || strings.HasPrefix(line, "typedef") ||
		strings.Count(line, ";") > 1 || strings.ContainsAny(line, "{}=/") {
		return ""
	}
	return head[strings.LastIndexFunc(head, endsName)+1:]
}

func endsName(r rune) bool {
	return r != '_' && (r < '0' || r > '9') && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z')
}
