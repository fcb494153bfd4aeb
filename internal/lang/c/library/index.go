package library

import (
	"io/fs"
	"slices"
	"strings"
)

// privateFolder holds the headers that only other headers include.
const privateFolder = "bits/"

func (l *Library) indexSources() map[string]string {
	index := map[string]string{}
	for _, name := range l.list(sourceFolder, ".c") {
		text, _ := fs.ReadFile(l.files, sourceFolder+name)
		for line := range strings.Lines(string(text)) {
			if defined := definedBy(line); defined != "" {
				index[defined] = sourceFolder + name
			}
		}
	}
	return index
}

// definedBy gives the function or variable that a line of a C file defines for other files.
func definedBy(line string) string {
	if !isNameByte(line[0]) {
		return ""
	}
	if first, _, _ := strings.Cut(line, " "); first == "static" || first == "typedef" || first == "extern" {
		return ""
	}
	name, next := declaredBy(line)
	code, _, _ := strings.Cut(line, "/*")
	if next == '{' || next == '(' && strings.HasSuffix(strings.TrimSpace(code), ");") && !strings.Contains(line, "(*"+name+")") {
		return ""
	}
	return name
}

// declaredBy gives the first name that a line declares, and the mark that follows it.
func declaredBy(line string) (name string, next byte) {
	end := strings.IndexAny(line, "(=[;{")
	if end < 0 {
		return "", 0
	}
	if strings.HasPrefix(line[end:], "(*") {
		return leadingName(line[end+2:]), '('
	}
	head := strings.TrimRight(line[:end], " ")
	start := len(head)
	for start > 0 && isNameByte(head[start-1]) {
		start--
	}
	return head[start:], line[end]
}

func leadingName(text string) string {
	end := 0
	for end < len(text) && isNameByte(text[end]) {
		end++
	}
	return text[:end]
}

func isNameByte(b byte) bool {
	return b == '_' || b|0x20 >= 'a' && b|0x20 <= 'z' || b >= '0' && b <= '9'
}

// indexHeaders puts a name of a private header down to the public header that suits it best.
func (l *Library) indexHeaders() map[string]string {
	index := map[string]string{}
	public := slices.DeleteFunc(slices.Clone(l.HeaderNames()), func(name string) bool {
		return strings.HasPrefix(name, privateFolder)
	})
	slices.SortStableFunc(public, func(a, b string) int { return rank(a) - rank(b) })
	for _, name := range public {
		l.indexHeader(name, name, index)
	}
	return index
}

// rank puts first the headers that a student expects to be told about.
func rank(header string) int {
	usual := []string{"stddef.h", "stdio.h", "stdlib.h", "string.h", "time.h", "unistd.h", "pthread.h", "semaphore.h"}
	if i := slices.Index(usual, header); i >= 0 {
		return i
	}
	return len(usual)
}

func (l *Library) indexHeader(name, public string, index map[string]string) {
	for line := range strings.Lines(l.Header(name).Text) {
		if rest, includes := strings.CutPrefix(line, "#include <"+privateFolder); includes {
			inner, _, _ := strings.Cut(rest, ">")
			l.indexHeader(privateFolder+inner, public, index)
		} else if declared := headerName(line); declared != "" && index[declared] == "" {
			index[declared] = public
		}
	}
}

// headerName gives what a line of a header declares. A struct's tag comes as "struct tag".
func headerName(line string) string {
	if rest, defines := strings.CutPrefix(line, "#define "); defines {
		return leadingName(rest)
	}
	if closing := strings.LastIndexByte(line, '}'); closing == 0 || closing > 0 && strings.HasPrefix(line, "typedef") {
		line = strings.TrimSpace(line[closing+1:])
	}
	if line == "" || !isNameByte(line[0]) {
		return ""
	}
	name, next := declaredBy(line)
	if next == '{' {
		return "struct " + name
	}
	return name
}
