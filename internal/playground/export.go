package playground

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/outfile"
)

// The manifest lists the checksums of what an export wrote, so that the next may replace it.
const (
	manifestName    = "lmic-playground.sha256"
	manifestHeading = "# written by lmic play --export\n"
)

// Export writes the site into a folder, which it makes if need be. It replaces only the unchanged
// files of an earlier export, and writes nothing if another file is in the way.
func (s Site) Export(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return format.SystemError(dir, "write", err)
	}
	if foreign := s.inTheWay(dir); len(foreign) > 0 {
		return format.Errorf(dir, "nothing was exported, as it would replace files that are not as lmic wrote them: %s", strings.Join(foreign, ", ")).
			WithHint("export to a new folder, such as " + filepath.Join(dir, "playground"))
	}
	manifest := manifestHeading
	for _, name := range s.names() {
		if err := outfile.Write(filepath.Join(dir, name), s[name]); err != nil {
			return err
		}
		manifest += checksumLine(name, s[name])
	}
	return outfile.Write(filepath.Join(dir, manifestName), []byte(manifest))
}

// inTheWay returns the names that the site needs in a folder and that are taken by something else.
func (s Site) inTheWay(dir string) (foreign []string) {
	manifest, _ := os.ReadFile(filepath.Join(dir, manifestName)) // without one, no file is ours
	for _, name := range append(s.names(), manifestName) {
		path := filepath.Join(dir, name)
		info, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil || !info.Mode().IsRegular() || !s.mayReplace(path, string(manifest)) {
			foreign = append(foreign, name)
		}
	}
	return foreign
}

func (s Site) mayReplace(path, manifest string) bool {
	name := filepath.Base(path)
	if name == manifestName {
		return strings.HasPrefix(manifest, manifestHeading)
	}
	content, err := os.ReadFile(path)
	// The first holds after an export that was interrupted before its manifest.
	return err == nil && (bytes.Equal(content, s[name]) || strings.Contains(manifest, checksumLine(name, content)))
}

// checksumLine is in the format of sha256sum.
func checksumLine(name string, content []byte) string {
	return fmt.Sprintf("%x  %s\n", sha256.Sum256(content), name)
}
