package playground

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/lmic-lang/lmic/internal/document"
	"github.com/lmic-lang/lmic/internal/gotool"
)

// Places in the source tree.
const (
	siteFolder  = "internal/playground/site"
	wasmPackage = "./internal/playground/wasm"
)

// Build returns the archive of the site, made from the source tree in root. It needs Go.
func Build(root string) ([]byte, error) {
	s, err := readSite(os.DirFS(filepath.Join(root, siteFolder)))
	if err != nil {
		return nil, err
	}
	s["document.css"] = []byte(document.Style)
	if s["examples.json"], err = encodeExamples(os.DirFS(filepath.Join(root, "examples"))); err != nil {
		return nil, err
	}
	// GOFLAGS is replaced, as a user's may hold what WebAssembly lacks, such as -race.
	tool := gotool.Tool{Dir: root, Env: []string{"GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0", "GOFLAGS=-trimpath"}}
	if err := s.addProgram(tool); err != nil {
		return nil, err
	}
	if err := s.addLicences(tool); err != nil {
		return nil, err
	}
	return s.pack()
}

// addProgram adds the WebAssembly module, and the script that runs it, which must come from the
// same version of Go. The page decompresses the module, as a plain file host may not compress it;
// its name avoids .gz, which some hosts take for an encoding.
func (s Site) addProgram(tool gotool.Tool) error {
	module, err := tool.Build(wasmPackage)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	compressed := gzip.NewWriter(&out)
	_, err = compressed.Write(module)
	if err := errors.Join(err, compressed.Close()); err != nil {
		return err
	}
	s["lmic.wasm.gzip"] = out.Bytes()

	goRoot, err := tool.Setting("GOROOT")
	if err != nil {
		return err
	}
	s["wasm_exec.js"], err = os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
	return err
}

// addLicences puts lmic's licence and those of the Go code before those of the bundled JavaScript.
func (s Site) addLicences(tool gotool.Tool) error {
	const name = "licenses.txt"
	own, err := os.ReadFile(filepath.Join(tool.Dir, "LICENSE"))
	if err != nil {
		return err
	}
	modules, err := tool.Licences(wasmPackage)
	s[name] = slices.Concat([]byte("==== lmic: LICENSE ====\n\n"), own, []byte("\n"), modules, s[name])
	return err
}
