// Lmic solves linear matrix inequalities written in the .lmi language, and semidefinite programs
// in the SDPA, SeDuMi and SDPT3 formats. Run "lmic --help" for its commands.
package main

import (
	"context"
	"os"

	"github.com/lmic-lang/lmic/internal/libc"
)

func main() {
	libc.SaveAddressSpace()
	paceCollector()
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
