package memcap

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestTheLowestLimitOfTheControlGroupsCounts(t *testing.T) {
	for name, c := range map[string]struct {
		groups string
		files  map[string]string
		want   int
	}{
		"none":          {"", nil, math.MaxInt},
		"no limit":      {"0::/a\n", map[string]string{"a/memory.max": "max\n"}, math.MaxInt},
		"a parent's":    {"0::/a/b\n", map[string]string{"a/memory.max": "1000\n", "a/b/memory.max": "2000\n"}, 1000},
		"a container":   {"0::/docker/1f\n", map[string]string{"memory.max": "3000\n"}, 3000},
		"first version": {"5:cpu:/x\n4:memory:/a\n", map[string]string{"memory/a/memory.limit_in_bytes": "4000\n", "x/memory.max": "1"}, 4000},
		"first, none":   {"4:memory:/\n", map[string]string{"memory/memory.limit_in_bytes": "9223372036854771712\n"}, math.MaxInt},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups)}}
		for file, text := range c.files {
			root["sys/fs/cgroup/"+file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := groupLimit(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
