package throttle

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestAFullBucketIsForgotten(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		throttle := New(2, time.Second)
		throttle.Take("ana")
		time.Sleep(2 * time.Minute)
		if throttle.Take("bea"); len(throttle.full) != 1 {
			t.Errorf("%d buckets are remembered", len(throttle.full))
		}
	})
}
