// Package playground builds, serves and exports the static site that runs lmic in a browser.
//
// The page is written in web/ and bundled into site/, which is committed, so Go alone can build
// the rest: wasm/, the program in the page's workers, with its work done by answer/. None of it is
// linked into the lmic command, which only finds or makes the site's archive.
package playground

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"maps"
	"slices"
)

// Site is the content of each file of the playground. It has no folders.
type Site map[string][]byte

// frontPage is the file that a browser opens.
const frontPage = "index.html"

func (s Site) names() []string { return slices.Sorted(maps.Keys(s)) }

// pack returns the site as a zip archive that depends on its content alone.
func (s Site) pack() ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range s.names() {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name}) // stored: the bulk is compressed already
		if err != nil {
			return nil, err
		}
		if _, err := member.Write(s[name]); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

// unpack is the inverse of pack.
func unpack(content []byte) (Site, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, err
	}
	return readSite(archive)
}

func readSite(folder fs.FS) (Site, error) {
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, err
	}
	s := Site{}
	for _, entry := range entries {
		if name := entry.Name(); !hidden(name) {
			if s[name], err = fs.ReadFile(folder, name); err != nil {
				return nil, err
			}
		}
	}
	if s[frontPage] == nil {
		return nil, errors.New("it has no " + frontPage)
	}
	return s, nil
}

// hidden reports whether a file is one that an editor or a file manager may have left.
func hidden(name string) bool { return name[0] == '.' }
