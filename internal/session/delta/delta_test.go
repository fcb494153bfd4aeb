package delta

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

func changes(old, now string) string {
	return "{" + string(bytes.TrimSuffix(AppendMembers(nil, []byte(old), []byte(now)), []byte(","))) + "}"
}

func TestOnlyWhatDiffersIsWritten(t *testing.T) {
	for _, c := range [][3]string{
		{`{"a":[1000,2000,3000,4000,5],"b":true}`, `{"a":[1000,2000,3000,4001],"c":{}}`, `{"a":{"3":4001,"length":4},"c":[{}],"b":[]}`},
		{`{"a":{"b":"x","c":"long enough"},"n":1}`, `{"a":{"b":"x\",y","c":"long enough"},"n":12}`, `{"a":{"b":"x\",y"},"n":12}`},
		{`{"a":[1,2,3]}`, `{"a":[4,5,6]}`, `{"a":[[4,5,6]]}`},
		{`{"a":[1],"b":{}}`, `{"a":[1],"b":{}}`, `{}`},
	} {
		if got := changes(c[0], c[1]); got != c[2] {
			t.Errorf("from %s to %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

// randomJSON draws from so few tokens that two texts have much in common. Its keys come in any order.
func randomJSON(random *rand.Rand, noise func() bool, opener byte, depth int) string {
	pick := func(n int) int {
		choice := random.IntN(n)
		if noise() {
			return (choice + 1) % n
		}
		return choice
	}
	keys, first := []string{`"a":`, `"ab":`, `"length":`, `"0":`, `"\"}":`}, pick(5)
	items := make([]string, pick(6))
	for i := range items {
		if opener == '{' {
			items[i] = keys[(first+i)%5]
		}
		if own := rand.New(rand.NewPCG(random.Uint64(), 0)); depth > 0 && pick(2) == 0 {
			items[i] += randomJSON(own, noise, "{["[pick(2)], depth-1)
		} else {
			items[i] += []string{`1`, `12`, `null`, `""`, `"\\"`, `"\",]}"`, `"a long text, with ñ, that makes changes worth writing"`}[pick(7)]
		}
	}
	return string(opener) + strings.Join(items, ",") + string(opener+2)
}

func apply(value, change any) any {
	if replacement, wrapped := change.([]any); wrapped {
		return replacement[0]
	}
	members, nested := change.(map[string]any)
	if !nested {
		return change
	}
	if list, isList := value.([]any); isList {
		for i := 0; i < len(list) || hasKey(members, i); i++ {
			if i == len(list) {
				list = append(list, nil)
			}
			if hasKey(members, i) {
				list[i] = apply(list[i], members[strconv.Itoa(i)])
			}
		}
		if length, shorter := members["length"].(float64); shorter {
			return list[:int(length)]
		}
		return list
	}
	object := value.(map[string]any)
	for key, member := range members {
		if reflect.DeepEqual(member, []any{}) {
			delete(object, key)
		} else {
			object[key] = apply(object[key], member)
		}
	}
	return object
}

func hasKey(members map[string]any, index int) bool {
	_, has := members[strconv.Itoa(index)]
	return has
}

func TestChangesTurnAnyObjectIntoAnyOther(t *testing.T) {
	decode := func(text string) (value any) {
		if err := json.Unmarshal([]byte(text), &value); err != nil {
			t.Fatalf("%v in %s", err, text)
		}
		return value
	}
	for seed := range uint64(5000) {
		random := rand.New(rand.NewPCG(seed, 1))
		noise := func() bool { return random.IntN(2+int(seed%30)) == 0 }
		old := randomJSON(rand.New(rand.NewPCG(seed, 2)), noise, '{', 3)
		now := randomJSON(rand.New(rand.NewPCG(seed, 2)), noise, '{', 3)
		if !reflect.DeepEqual(apply(decode(old), decode(changes(old, now))), decode(now)) {
			t.Fatalf("from %s to %s by %s", old, now, changes(old, now))
		}
	}
}
