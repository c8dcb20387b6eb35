package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const command = "./cmd/lmic"

// shipped are the files and folders of the repository that go into every archive.
var shipped = []string{"LICENSE", "README.md", "docs", "examples"}

// file is one member of an archive.
type file struct {
	name    string
	mode    fs.FileMode
	content []byte
}

// contents returns the members of the archive for the target that env selects.
func (r release) contents(program string, env []string) ([]file, error) {
	binary, err := r.compile(env)
	if err != nil {
		return nil, err
	}
	licences, err := r.licences(env)
	if err != nil {
		return nil, err
	}
	files := []file{{program, 0o755, binary}, {"THIRD_PARTY_LICENSES", 0o644, licences}}
	root := os.DirFS(r.root)
	for _, top := range shipped {
		err := fs.WalkDir(root, top, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(name, "_test.go") {
				return err
			}
			content, err := fs.ReadFile(root, name)
			files = append(files, file{name, 0o644, content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func (r release) compile(env []string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "lmic-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // a leftover does no harm
	path := filepath.Join(scratch, "lmic")
	if _, err := r.run(env, "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -X main.version="+r.version, "-o", path, command); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// licences gathers the licences of Go and of the modules in the binary, which ask to go with it.
func (r release) licences(env []string) ([]byte, error) {
	const each = `{{if .Standard}}Go	{{.Root}}{{else if not .Module.Main}}{{.Module.Path}}	{{.Module.Dir}}{{end}}`
	list, err := r.run(env, "go", "list", "-deps", "-f", each, command)
	if err != nil {
		return nil, err
	}
	var all []byte
	for _, module := range slices.Compact(slices.Sorted(strings.SplitSeq(list, "\n"))) {
		name, dir, found := strings.Cut(module, "\t")
		if !found {
			continue
		}
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() || !isLicence(entry.Name()) {
				continue
			}
			text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			all = fmt.Appendf(all, "==== %s: %s ====\n\n%s\n", name, entry.Name(), text)
		}
	}
	return all, nil
}

func isLicence(name string) bool {
	name = strings.ToUpper(name)
	return strings.HasPrefix(name, "LICEN") || strings.HasPrefix(name, "COPYING") || strings.HasPrefix(name, "NOTICE")
}
