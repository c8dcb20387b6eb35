package outfile

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/format"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, path, content string) *File {
	t.Helper()
	f, err := Create(path)
	must(t, err)
	_, err = io.WriteString(f, content)
	must(t, err)
	return f
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := format.ReadFile(path, 1<<20); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func wantEntries(t *testing.T, want int) {
	t.Helper()
	if entries, err := os.ReadDir("."); err != nil || len(entries) != want {
		t.Errorf("the folder holds %v (%v), want %d entries", entries, err, want)
	}
}

func TestAFileChangesOnlyAtCommit(t *testing.T) {
	t.Chdir(t.TempDir())
	_, err := Create("out")
	must(t, err)
	wantEntries(t, 0)
	must(t, start(t, "out", "old").Commit())

	large := strings.Repeat("x", 1<<18)
	f := start(t, "out", large)
	wantContent(t, "out", "old")
	f.Discard()
	if f.Commit() == nil {
		t.Error("a discarded file was committed")
	}
	wantContent(t, "out", "old")
	wantEntries(t, 1)

	f = start(t, "out", large)
	must(t, f.Commit())
	f.Discard()
	wantContent(t, "out", large)
	wantEntries(t, 1)
}

func TestAFailedCommitLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	f := start(t, "out", "new")
	must(t, os.MkdirAll("out/inside", 0o700))
	if err := f.Commit(); err == nil || !strings.HasPrefix(err.Error(), "out: cannot write the file") {
		t.Errorf("got %v", err)
	}
	wantEntries(t, 1)
}

func TestGzip(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, start(t, "out.GZ", "content").Commit())
	wantContent(t, "out.GZ", "content")
	if raw, _ := os.ReadFile("out.GZ"); string(raw) == "content" {
		t.Error("the file is not compressed")
	}
}

func TestUnwritablePathsFailAtOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("locked", nil, 0o400))
	paths := map[string]string{
		"": "its name is empty", ".": "it is a folder", "absent/out": "its folder does not exist",
		"locked/out": "", strings.Repeat("n", 300): "",
	}
	if os.Geteuid() != 0 {
		paths["locked"] = ""
	}
	for path, want := range paths {
		if _, err := Create(path); err == nil || !strings.HasPrefix(err.Error(), path+": cannot write the file: "+want) {
			t.Errorf("Create(%q): %v", path, err)
		}
	}
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such links and permissions")
	}
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("links", 0o700))
	must(t, os.Symlink("../target", "links/out"))
	must(t, start(t, "links/out", "first").Commit())
	must(t, os.Chmod("target", 0o662))
	must(t, start(t, "links/out", "second").Commit())
	wantContent(t, "target", "second")
	if info, err := os.Stat("target"); err != nil || info.Mode().Perm() != 0o662 {
		t.Errorf("the permissions changed: %v, %v", info, err)
	}
	must(t, os.Symlink("loop", "loop"))
	if _, err := Create("loop"); err == nil {
		t.Error("a loop of links was accepted")
	}
}

func TestDevicesAreWrittenInPlace(t *testing.T) {
	f, err := Create(os.DevNull)
	must(t, err)
	if f.target != "" {
		t.Fatal("the null device would be replaced")
	}
	must(t, f.Commit())
}

func TestRedirectedStandardOutputIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "stdout")
	redirected, err := os.Create(path)
	must(t, err)
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout = redirected
	must(t, start(t, path, "result, ").Commit())
	_, err = redirected.WriteString("then the rest")
	must(t, err)
	must(t, redirected.Close())
	wantContent(t, path, "result, then the rest")
}
