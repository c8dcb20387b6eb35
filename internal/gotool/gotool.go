// Package gotool runs the go command on lmic's own sources, to build what is handed to users.
package gotool

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Tool is the go command as run in one folder.
type Tool struct {
	Dir string
	Env []string // additions to the environment, such as GOOS=js
}

// Build returns a main package as a stripped program that does not depend on where it was built.
func (t Tool) Build(pkg string, linkerFlags ...string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "lmic-build")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // a leftover does no harm
	path := filepath.Join(scratch, "program")
	if _, err := t.run("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w "+strings.Join(linkerFlags, " "), "-o", path, pkg); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// Setting returns one of the go command's variables, such as GOROOT.
func (t Tool) Setting(name string) (string, error) { return t.run("env", name) }

// Licences gathers the licences of Go and of the modules in a program, which ask to go with it.
func (t Tool) Licences(pkg string) ([]byte, error) {
	const each = `{{if .Standard}}Go	{{.Root}}{{else if not .Module.Main}}{{.Module.Path}}	{{.Module.Dir}}{{end}}`
	list, err := t.run("list", "-deps", "-buildvcs=false", "-f", each, pkg)
	if err != nil {
		return nil, err
	}
	var all []byte
	for _, module := range slices.Compact(slices.Sorted(strings.SplitSeq(list, "\n"))) {
		name, dir, _ := strings.Cut(module, "\t")
		if dir == "" {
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

// run returns what the go command prints.
func (t Tool) run(args ...string) (string, error) {
	var complaints strings.Builder
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env, cmd.Stderr = t.Dir, append(os.Environ(), t.Env...), &complaints
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, strings.TrimSpace(complaints.String()))
	}
	return strings.TrimSpace(string(out)), nil
}
