package memcap

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// groupLimit gives the lowest limit on memory of this process's control group and those above it, or [math.MaxInt].
// A container sees its own group at the top, whatever its name is outside.
func groupLimit(root fs.FS) int {
	limit := math.MaxInt
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // Without it there are none.
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		folder, file := "sys/fs/cgroup", "memory.max"
		switch {
		case len(fields) < 3:
			continue
		case slices.Contains(strings.Split(fields[1], ","), "memory"): // the first version of control groups
			folder, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		case fields[1] != "":
			continue
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			if limit = min(limit, limitIn(root, path.Join(folder, group, file))); group == "/" {
				break
			}
		}
	}
	return limit
}

func limitIn(root fs.FS, file string) int {
	const none = 1 << 60 // The first version spells it as a number.
	text, _ := fs.ReadFile(root, file)
	if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && bytes < none {
		return int(min(bytes, math.MaxInt))
	}
	return math.MaxInt
}
