// Package libc keeps the C library out of lmic's way. lmic has no C code, but where a C compiler is
// installed, a plain "go build" links the library for the sake of package net.
package libc

// SaveAddressSpace matters under "ulimit -v", as batch systems set it. The GNU library reserves
// 64 MB of address space for each thread, which under a limit of 1 GB is all that Go's runtime
// leaves, and 8 MB more for its stack, which fails once the heap has grown. The library reads the
// settings against this only as a process starts, so SaveAddressSpace starts the process anew with
// them. It must be the first thing that main does.
func SaveAddressSpace() { restartWithOneArena() }
