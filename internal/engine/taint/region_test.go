package taint

import (
	"testing"

	"pgregory.net/rapid"
)

// drawOffset gives a region with one of its offsets.
func drawOffset(t *rapid.T) (region, int64) {
	small := func(most int64) int64 { return rapid.Int64Range(0, most).Draw(t, "") }
	r, offset := region{}, int64(0)
	for range small(3) {
		switch stride, count := 1+small(15), 1+small(4); small(2) {
		case 0:
			r, offset = r.plus(region{offset: stride - 8}), offset+stride-8
		case 1:
			r, offset = r.plus(region{period: stride}), offset+stride*(small(8)-4)
		default:
			r, offset = r.plus(region{step: stride, span: stride * count}), offset+stride*small(count)
		}
	}
	return r, offset
}

func TestRegionsLoseNoOffset(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, x := drawOffset(t)
		b, y := drawOffset(t)
		low, high := x-y-rapid.Int64Range(0, 40).Draw(t, "below"), x-y+rapid.Int64Range(0, 40).Draw(t, "above")
		got, found := a.minus(b).clip(low, high)
		if from := x - y - got.offset; !found || from < 0 || from > got.span || from%max(got.step, 1) != 0 {
			t.Fatalf("%+v minus %+v in %d..%d is %+v, which lacks %d", a, b, low, high, got, x-y)
		}
	})
}

func TestRegionsKeepFieldsApart(t *testing.T) {
	id, items := region{period: 20}, region{period: 20, offset: 4, step: 4, span: 12}
	if _, overlaps := items.minus(id).clip(-3, 3); overlaps {
		t.Error("an array overlaps the field before it")
	}
}
