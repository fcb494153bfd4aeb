package diagnose

import (
	"testing"
	"time"
)

// TakeYourTime lifts the time limits for one test, so that its result does not depend on the load.
func TakeYourTime(t *testing.T) {
	t.Helper()
	choosing, fixing := choosingTime, fixingTime
	choosingTime, fixingTime = time.Minute, time.Minute
	t.Cleanup(func() { choosingTime, fixingTime = choosing, fixing })
}
