// Release builds lmic's archives: for each system a static binary with the licences, the manual, the
// examples and the playground, and a file of their checksums. Equal sources and Go versions give
// equal archives.
//
// Run it in the root of the repository:
//
//	go run ./internal/release [-version v1.2.3] [-o dist] [linux/amd64 ...]
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lmic-lang/lmic/internal/playground"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// release is one version of the sources in root, to be packed into the folder out.
type release struct {
	root, out, version string
	playground         []byte // its archive, which is the same for every target
}

func main() {
	log.SetFlags(0)
	r := release{root: "."}
	flag.StringVar(&r.version, "version", "", "the version to stamp (default: from git describe)")
	flag.StringVar(&r.out, "o", "dist", "the folder for the archives")
	flag.Parse()
	if r.version == "" {
		described, err := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output()
		if err != nil {
			log.Fatalf("git describe: %v\ngive the version with -version", err)
		}
		r.version = strings.TrimSpace(string(described))
	}
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	sums, err := r.build(targets)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(sums)
}

// build writes an archive for each target and the file SHA256SUMS, whose content it returns.
func (r release) build(targets []string) (sums string, err error) {
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return "", fmt.Errorf("%s is not one of %s", target, strings.Join(allTargets, ", "))
		}
	}
	if strings.ContainsAny(r.version, ` /\`) {
		return "", fmt.Errorf("the version %q cannot be part of a file name", r.version)
	}
	if err := os.MkdirAll(r.out, 0o777); err != nil {
		return "", err
	}
	if r.playground, err = playground.Build(r.root); err != nil {
		return "", err
	}
	for _, target := range targets {
		name, content, err := r.archive(target)
		if err != nil {
			return "", err
		}
		if err := os.WriteFile(filepath.Join(r.out, name), content, 0o666); err != nil {
			return "", err
		}
		sums += fmt.Sprintf("%x  %s\n", sha256.Sum256(content), name)
	}
	return sums, os.WriteFile(filepath.Join(r.out, "SHA256SUMS"), []byte(sums), 0o666)
}

// archive returns the name and the content of one target's archive.
func (r release) archive(target string) (name string, content []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	env := []string{"GOOS=" + system, "GOARCH=" + processor, "CGO_ENABLED=0"}
	program, ext, pack := "lmic", ".tar.gz", packTar
	if system == "windows" {
		program, ext, pack = "lmic.exe", ".zip", packZip
	}
	files, err := r.contents(program, env)
	if err != nil {
		return "", nil, err
	}
	folder := strings.Join([]string{"lmic", r.version, system, processor}, "_")
	var out bytes.Buffer
	err = pack(&out, folder, files)
	return folder + ext, out.Bytes(), err
}
