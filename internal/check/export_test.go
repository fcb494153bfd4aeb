package check

// FreezingAtOnce gives options with which even a small search tries to hold counters still.
func (o Options) FreezingAtOnce() Options {
	o.freezeAtOnce = true
	return o
}

var WithPrinting = withPrinting
