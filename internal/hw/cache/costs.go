package cache

// What things cost, in cycles. The figures are round ones in the proportions of a desktop processor.
const (
	// An access is charged these by the System.
	CostHit        = 4   // the line is in the core's cache, in a state that allows the access
	CostUpgrade    = 20  // a store to a shared line, which first invalidates the other copies
	CostFromCache  = 40  // a miss that another core answers with its modified copy
	CostFromMemory = 100 // any other miss
	CostWriteBack  = 20  // added when a miss evicts a modified line
	CostAtomic     = 20  // added to a read-modify-write

	// The caller charges these, with [System.Spend].
	CostRegister      = 1    // an operation on registers or private data
	CostBufferedStore = 1    // putting a store in the store buffer; its access is charged when it drains
	CostFence         = 30   // a fence, apart from the stores that it waits for
	CostOSCall        = 200  // a call into the operating system
	CostContextSwitch = 1000 // giving a core to another thread
)
