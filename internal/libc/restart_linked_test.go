//go:build linux && cgo

package libc

import (
	"fmt"
	"os"
	"syscall"
	"testing"

	"github.com/lmic-lang/lmic/internal/peer"
)

func TestMain(m *testing.M) {
	if len(os.Args) == 2 && os.Args[1] == "report" {
		SaveAddressSpace()
		var stack syscall.Rlimit
		err := syscall.Getrlimit(syscall.RLIMIT_STACK, &stack)
		fmt.Print(os.Getenv("MALLOC_ARENA_MAX"))
		if err == nil && stack.Cur == threadStack {
			fmt.Print(", small stacks")
		}
		return
	}
	m.Run()
}

func TestRestartsOnlyUnderALimit(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for setup, want := range map[string]string{
		"ulimit -v 4000000":                            "1, small stacks",
		"ulimit -v 4000000; export MALLOC_ARENA_MAX=3": "3",
		`[ "$(ulimit -v)" = unlimited ] || exit 0`:     "",
	} {
		if got := peer.Run(t, ".", "sh", "-c", "unset MALLOC_ARENA_MAX; "+setup+`; exec "$0" report`, self); got != want {
			t.Errorf("%s: the setting is %q, want %q", setup, got, want)
		}
	}
}
