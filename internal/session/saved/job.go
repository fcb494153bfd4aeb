package saved

import "molinete/internal/check/jobs"

// Job gives the check of the document's program on its machine, for the default properties.
func (d Document) Job() jobs.Job {
	return jobs.Job{Files: d.Sources(), Defines: d.Defines, Optimise: d.Optimise, Machine: d.Machine, Args: d.Args, Input: d.Input}
}
