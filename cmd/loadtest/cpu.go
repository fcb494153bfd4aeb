package main

import "github.com/prometheus/procfs"

// stolenSeconds is the processor time that this virtual machine has wanted since it booted, and its host has given to
// others. It delays steps whatever the server does. It is 0 where that is not known.
func stolenSeconds() float64 {
	system, err := procfs.NewDefaultFS()
	if err != nil {
		return 0
	}
	stat, _ := system.Stat()
	return stat.CPUTotal.Steal
}

// ownSeconds is the processor time that this process has used, or 0 where that is not known.
func ownSeconds() float64 {
	self, err := procfs.Self()
	if err != nil {
		return 0
	}
	stat, _ := self.Stat()
	return stat.CPUTime()
}
