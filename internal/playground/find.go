package playground

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"

	"github.com/lmic-lang/lmic/internal/format/outfile"
	"github.com/lmic-lang/lmic/internal/gotool"
)

// ArchiveName is the name of the site's archive, which a release puts beside the command.
const ArchiveName = "lmic-playground.zip"

// Finder knows where a site can come from.
type Finder struct {
	Program string            // the running command
	Cache   string            // a folder for the site built last; empty if there is none
	Sources []string          // folders that may lie in lmic's source tree, the likeliest first
	Notify  func(news string) // told of what takes long, or fails without harm
}

// NewFinder returns the finder for this process.
func NewFinder(notify func(news string)) (Finder, error) {
	program, err := os.Executable()
	if err == nil {
		program, err = filepath.EvalSymlinks(program)
	}
	if err != nil {
		return Finder{}, err
	}
	f := Finder{Program: program, Notify: notify}
	if cache, err := os.UserCacheDir(); err == nil {
		f.Cache = filepath.Join(cache, "lmic", "playground")
	}
	if dir, ok := builtFrom(); ok {
		f.Sources = append(f.Sources, dir)
	}
	if here, err := os.Getwd(); err == nil {
		f.Sources = append(f.Sources, here)
	}
	return f, nil
}

// builtFrom returns a folder of the clone or the downloaded module that this command was built from.
// The flag -trimpath hides its place, but that of a module follows from its version.
func builtFrom() (dir string, ok bool) {
	if _, file, _, _ := runtime.Caller(0); filepath.IsAbs(file) {
		return filepath.Dir(file), true
	}
	info, ok := debug.ReadBuildInfo()
	if !ok || info.Main.Sum == "" {
		return "", false
	}
	modules, err := gotool.Tool{}.Setting("GOMODCACHE")
	return filepath.Join(modules, info.Main.Path+"@"+info.Main.Version), err == nil
}

// Find returns the site beside the command, else the one cached for it, else one built now.
func (f Finder) Find() (Site, error) {
	shipped := filepath.Join(filepath.Dir(f.Program), ArchiveName)
	if s, err := readArchive(shipped); err == nil {
		return s, nil
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot read %s: %w\nhint: unpack it again from the release archive", shipped, err)
	}
	if cached, err := f.cachePath(); err == nil {
		if s, err := readArchive(cached); err == nil {
			return s, nil
		}
	}
	for _, dir := range f.Sources {
		if root, ok := sourceRoot(dir); ok {
			return f.BuildFrom(root)
		}
	}
	return nil, fmt.Errorf("the playground is missing: there is no %s, and no source tree of lmic to build it from\n"+
		"hint: copy that file from the release archive, or name a clone of lmic with --source DIR", shipped)
}

// BuildFrom builds the site from the source tree that holds dir, and caches it for this command.
func (f Finder) BuildFrom(dir string) (Site, error) {
	root, ok := sourceRoot(dir)
	if !ok {
		return nil, fmt.Errorf("%s is not a source tree of lmic: it has no %s", dir, siteFolder)
	}
	if _, err := exec.LookPath("go"); err != nil {
		return nil, fmt.Errorf("building the playground needs Go, which is not on the PATH\n"+
			"hint: install Go, or put %s from a release archive in %s", ArchiveName, filepath.Dir(f.Program))
	}
	f.Notify("Building the playground from " + root + ". This is done once, and can take a minute or two.")
	archive, err := Build(root)
	if err != nil {
		return nil, fmt.Errorf("cannot build the playground from %s: %w", root, err)
	}
	if err := f.store(archive); err != nil {
		f.Notify("warning: it will be built again next time: " + err.Error())
	}
	return unpack(archive)
}

func readArchive(path string) (Site, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return unpack(content)
}

// sourceRoot returns the top of the source tree of lmic that holds dir, if one does.
func sourceRoot(dir string) (root string, ok bool) {
	root, err := filepath.Abs(dir)
	for parent := ""; err == nil; root = parent {
		if _, err := os.Stat(filepath.Join(root, siteFolder, frontPage)); err == nil {
			return root, true
		}
		if parent = filepath.Dir(root); parent == root {
			break
		}
	}
	return "", false
}

// cachePath names the cached archive after the command's content, so a new command builds a new one.
func (f Finder) cachePath() (string, error) {
	if f.Cache == "" {
		return "", errors.New("there is no cache folder")
	}
	program, err := os.ReadFile(f.Program)
	digest := sha256.Sum256(program)
	return filepath.Join(f.Cache, fmt.Sprintf("%x.zip", digest[:12])), err
}

// store caches an archive in place of those of other commands.
func (f Finder) store(archive []byte) error {
	path, err := f.cachePath()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(f.Cache, 0o777); err != nil {
		return err
	}
	older, _ := fs.Glob(os.DirFS(f.Cache), "*.zip") // the pattern is well formed
	for _, name := range older {
		_ = os.Remove(filepath.Join(f.Cache, name)) // a leftover only takes room
	}
	return outfile.Write(path, archive)
}
