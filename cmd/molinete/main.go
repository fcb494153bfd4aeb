// Command molinete runs and checks concurrent C programs on a simulated multi-core machine.
package main

import (
	"os"

	"molinete/internal/cli"
)

func main() { os.Exit(cli.Main()) }
