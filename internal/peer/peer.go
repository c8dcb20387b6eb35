// Package peer lets tests run the other programs that lmic is checked against.
package peer

import (
	"os"
	"os/exec"
	"testing"
)

// Missing skips a test that needs something this machine lacks. With LMIC_TEST_PEERS=1, as in
// continuous integration, it fails the test instead.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("LMIC_TEST_PEERS") == "1" {
		t.Fatalf("%s is not installed, and LMIC_TEST_PEERS=1 requires it", what)
	}
	t.Skipf("%s is not installed", what)
}

// Path returns where a program is installed.
func Path(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		Missing(t, program)
	}
	return path
}

// Python returns a Python that has SciPy.
func Python(t testing.TB) string {
	t.Helper()
	const probe = "import importlib.util as u, sys; sys.exit(u.find_spec('scipy') is None)"
	for _, python := range []string{"/usr/bin/python3", "python3", "python"} {
		if exec.Command(python, "-c", probe).Run() == nil {
			return python
		}
	}
	Missing(t, "Python with SciPy")
	return ""
}

// Run runs a program in a folder and returns all that it prints. The test fails if the program does.
func Run(t testing.TB, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return string(out)
}
