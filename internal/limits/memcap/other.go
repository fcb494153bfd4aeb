//go:build !linux

package memcap

import "math"

func mappable() int { return math.MaxInt }
