package main

import (
	"io/fs"
	"os"
	"strings"

	"github.com/lmic-lang/lmic/internal/gotool"
	"github.com/lmic-lang/lmic/internal/playground"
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
	tool := gotool.Tool{Dir: r.root, Env: env}
	binary, err := tool.Build(command, "-X main.version="+r.version)
	if err != nil {
		return nil, err
	}
	licences, err := tool.Licences(command)
	if err != nil {
		return nil, err
	}
	files := []file{{program, 0o755, binary}, {"THIRD_PARTY_LICENSES", 0o644, licences}, {playground.ArchiveName, 0o644, r.playground}}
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
