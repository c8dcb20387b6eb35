// Package machine tells what the computer has to offer.
package machine

import (
	"math/bits"
	"runtime"
)

// unknownMemory is assumed where the system does not say: enough not to refuse a sensible problem.
const unknownMemory = 64 << 30

// AvailableMemory returns the bytes that the process may still take without swapping or being killed.
func AvailableMemory() int64 {
	available, ok := systemMemory()
	if !ok {
		available = unknownMemory
	}
	if bits.UintSize == 32 || runtime.GOARCH == "wasm" {
		return min(available, 2<<30) // the address space ends first
	}
	return available
}
