package engine

// KeepRosterPast sets the number of threads past which the machine keeps a roster.
func (m *Machine) KeepRosterPast(threads int) { m.few = threads }
