package engine

// CacheWaitsPast sets the number of threads past which the machine keeps a wait cache.
func (m *Machine) CacheWaitsPast(threads int) { m.few = threads }
