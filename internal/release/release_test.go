package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/lmic-lang/lmic/internal/peer"
)

const (
	module = "github.com/lmic-lang/lmic"
	tag    = "v0.9.8"

	// model needs the embedded library. The H∞ norm of 3/(s+2) is 1.5.
	model = "import control\nvar g\nminimize g\nP = hinf_bound(-2, 1, 3, 0, g)\n"
	norm  = 1.5
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func checkout(t *testing.T) string {
	if testing.Short() {
		t.Skip("this test compiles the whole command")
	}
	root, err := filepath.Abs("../..")
	must(t, err)
	return root
}

// checkInstalled runs an installed command in an empty folder.
func checkInstalled(t *testing.T, program string) {
	dir := t.TempDir()
	if got := peer.Run(t, dir, program, "version"); !strings.HasPrefix(got, "lmic "+tag+" ") {
		t.Errorf("the version is %q", got)
	}
	must(t, os.WriteFile(filepath.Join(dir, "norm.lmi"), []byte(model), 0o600))
	var result struct{ Objective float64 }
	must(t, json.Unmarshal([]byte(peer.Run(t, dir, program, "solve", "norm.lmi", "--json")), &result))
	if math.Abs(result.Objective-norm) > 1e-6 {
		t.Errorf("the norm is %g, want %g", result.Objective, norm)
	}
	peer.Run(t, dir, program, "play", "--export", "site")
	_, err := os.Stat(filepath.Join(dir, "site", "lmic.wasm.gzip"))
	must(t, err)
}

func TestInstallFromArchive(t *testing.T) {
	r := release{root: checkout(t), out: t.TempDir(), version: tag}
	tar := peer.Path(t, "tar") // on Windows it unpacks zip files too
	_, err := r.build([]string{runtime.GOOS + "/" + runtime.GOARCH})
	must(t, err)

	sums, err := os.ReadFile(filepath.Join(r.out, "SHA256SUMS"))
	must(t, err)
	sum, name, _ := strings.Cut(strings.TrimSpace(string(sums)), "  ")
	archive, err := os.ReadFile(filepath.Join(r.out, name))
	must(t, err)
	if got := fmt.Sprintf("%x", sha256.Sum256(archive)); got != sum {
		t.Errorf("the checksum is %s, but SHA256SUMS says %s", got, sum)
	}

	peer.Run(t, r.out, tar, "-xf", name)
	folder := filepath.Join(r.out, "lmic_"+tag+"_"+runtime.GOOS+"_"+runtime.GOARCH)
	checkInstalled(t, filepath.Join(folder, "lmic"))
	for _, member := range []string{"LICENSE", "README.md", "docs/formats.md", "examples/lyapunov"} {
		_, err := os.Stat(filepath.Join(folder, member))
		must(t, err)
	}
	if licences, err := os.ReadFile(filepath.Join(folder, "THIRD_PARTY_LICENSES")); !bytes.Contains(licences, []byte("The Gonum Authors")) {
		t.Errorf("gonum's licence is missing (%v)", err)
	}
}

func TestZipArchive(t *testing.T) {
	var out bytes.Buffer
	must(t, packZip(&out, "top", []file{{"docs/a.md", 0o644, []byte("text")}}))
	archive, err := zip.NewReader(bytes.NewReader(out.Bytes()), int64(out.Len()))
	must(t, err)
	if got, err := fs.ReadFile(archive, "top/docs/a.md"); string(got) != "text" {
		t.Errorf("got %q, %v", got, err)
	}
}

// publish commits the working tree to a new git repository, and makes the go command fetch the
// module from there. Its dependencies come from the module cache, and nothing from the network.
func publish(t *testing.T) {
	root, git, scratch := checkout(t), peer.Path(t, "git"), t.TempDir()
	peer.Run(t, root, "go", "mod", "download")
	cache := strings.TrimSpace(peer.Run(t, root, "go", "env", "GOMODCACHE"))
	repository := filepath.Join(scratch, "lmic.git")
	settings := fmt.Sprintf("[user]\nname = test\nemail = test@example.com\n[url %q]\ninsteadOf = https://%s\n", fileURL(repository), module)
	must(t, os.WriteFile(filepath.Join(scratch, "gitconfig"), []byte(settings), 0o600))
	for name, setting := range map[string]string{
		"GIT_CONFIG_GLOBAL":  filepath.Join(scratch, "gitconfig"),
		"GIT_ALLOW_PROTOCOL": "file",
		"GOPROXY":            fileURL(filepath.Join(cache, "cache", "download")),
		"GONOPROXY":          module,
		"GOSUMDB":            "off",
		"GOMODCACHE":         filepath.Join(scratch, "modules"),
		"GOFLAGS":            "-modcacherw -trimpath", // as in a release, whose compiled packages then serve
		"CGO_ENABLED":        "0",
	} {
		t.Setenv(name, setting)
	}
	peer.Run(t, scratch, git, "init", "--quiet", "--bare", repository)
	for _, args := range [][]string{{"add", "--all"}, {"commit", "--quiet", "--message=Release"}, {"tag", tag}} {
		peer.Run(t, root, git, append([]string{"--git-dir=" + repository, "--work-tree=" + root}, args...)...)
	}
}

func fileURL(path string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(path), "/") }

func TestInstallFromGit(t *testing.T) {
	publish(t)
	t.Run("command", func(t *testing.T) {
		bin := t.TempDir()
		t.Setenv("GOBIN", bin)
		t.Setenv("GOCACHE", strings.TrimSpace(peer.Run(t, bin, "go", "env", "GOCACHE")))
		t.Setenv("XDG_CACHE_HOME", t.TempDir()) // for the playground, which is built from the module
		peer.Run(t, bin, "go", "install", module+"/cmd/lmic@"+tag)
		checkInstalled(t, filepath.Join(bin, "lmic"))
	})
	t.Run("library", func(t *testing.T) {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, os.DirFS("testdata/client")))
		must(t, os.WriteFile(filepath.Join(dir, "norm.lmi"), []byte(model), 0o600))
		peer.Run(t, dir, "go", "mod", "init", "example.com/client")
		peer.Run(t, dir, "go", "get", module+"@"+tag)
		if got, want := peer.Run(t, dir, "go", "run", "."), fmt.Sprintf("optimal %.5f\n", norm); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
