package interp

import (
	"errors"
	"path/filepath"
	"strings"
	"sync"

	"github.com/lmic-lang/lmic/internal/format"
	"github.com/lmic-lang/lmic/internal/format/data"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/stdlib"
)

// Files reads the files that a model imports and loads, each once however often the model is run.
type Files struct {
	read   func(path string) ([]byte, error)
	mutex  sync.Mutex
	models map[string]parsed
	data   map[string]value.Value
}

type parsed struct {
	file        *lang.File
	diagnostics lang.Diagnostics
}

// NewFiles returns the files that read gives, or those on the disk if it is nil.
func NewFiles(read func(path string) ([]byte, error)) *Files {
	return &Files{read: read, models: map[string]parsed{}, data: map[string]value.Value{}}
}

func (f *Files) content(path string, maxBytes int) ([]byte, error) {
	if f.read == nil {
		return format.ReadFile(path, maxBytes)
	}
	content, err := f.read(path)
	if err == nil {
		return format.Decompress(path, content, maxBytes)
	}
	if _, placed := errors.AsType[*format.Error](err); !placed {
		err = format.SystemError(path, "read", err)
	}
	return nil, err
}

func (f *Files) model(path string) (parsed, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	p, ok := f.models[path]
	if !ok {
		content, err := f.content(path, limit.SourceBytes)
		if err != nil {
			return p, err
		}
		p.file, p.diagnostics = lang.Parse(path, content)
		f.models[path] = p
	}
	return p, nil
}

func (f *Files) value(path string) (value.Value, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if v, ok := f.data[path]; ok {
		return v, nil
	}
	content, err := f.content(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	v, err := data.Parse(path, content)
	if err == nil {
		f.data[path] = v
	}
	return v, err
}

// library parses each module of the library when it is first needed.
var library = sync.OnceValue(func() map[string]func() parsed {
	modules := map[string]func() parsed{}
	for _, name := range stdlib.Modules() {
		modules[name] = sync.OnceValue(func() (p parsed) {
			source, _ := stdlib.Source(name)
			p.file, p.diagnostics = lang.Parse(name+".lmi", source)
			return p
		})
	}
	return modules
})

// origin is where the text of a file came from.
type origin struct {
	dir    string // the base of its paths
	module string // its name, if it is in the library
}

func (in *interpreter) inLibrary(span lang.Span) bool { return in.origins[span.Source].module != "" }

// resolve returns the file that a path means where it is written.
func (in *interpreter) resolve(path string, at lang.Span) string {
	if path = filepath.FromSlash(path); filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(in.origins[at.Source].dir, path)
}

// module is an imported file.
type module struct {
	scope   *scope
	running bool
}

// importing reports whether the top level of an imported file is in progress.
func (in *interpreter) importing() bool { return in.imports > 0 }

// importModule makes the public names of a module visible, behind those of the importing file.
func (in *interpreter) importModule(s *lang.Import) {
	if in.function != nil {
		panic(faultAt(s.Span(), "import cannot stand inside a function").withHint("move it to the top of the file"))
	}
	imported, complete := in.scope.parent, false
	defer func() { imported.incomplete = imported.incomplete || !complete }()
	key := "library:" + s.Path
	if s.Quoted {
		key = in.resolve(s.Path, s.Span())
	}
	m := in.modules[key]
	switch {
	case m == nil:
		m = in.runModule(s, key)
	case m.running:
		cycle := []string{filepath.Base(key)}
		for site := (&callSite{s.Span(), in.site}); site != nil; site = site.parent {
			if cycle = append([]string{filepath.Base(site.span.File())}, cycle...); cycle[0] == filepath.Base(key) {
				break
			}
		}
		panic(faultAt(s.Span(), "the imports form a cycle: %s", strings.Join(cycle, " imports ")).
			withHint("move what both files need into a third"))
	}
	for name, b := range m.scope.names {
		if b.owned = false; !strings.HasPrefix(name, "_") {
			imported.names[name] = b
		}
	}
	complete = true
}

func (in *interpreter) runModule(s *lang.Import, key string) *module {
	if len(in.frames) > limit.Recursion {
		panic(faultAt(s.Span(), "imports are nested more than %d deep", limit.Recursion).halting())
	}
	p, from := in.moduleSource(s, key)
	in.origins[p.file.Source] = from
	site := &callSite{s.Span(), in.site}
	for _, d := range p.diagnostics {
		d.Calls = site.spans()
		in.model.Report(d)
	}
	m := &module{scope: newScope(newScope(nil)), running: true}
	in.modules[key] = m
	in.push(&frame{scope: m.scope, site: site})
	in.imports++
	in.runFile(p.file)
	in.imports--
	in.pop()
	m.running = false
	return m
}

// moduleSource returns the file that an import names.
func (in *interpreter) moduleSource(s *lang.Import, path string) (parsed, origin) {
	if s.Quoted {
		p, err := in.config.Files.model(path)
		if err != nil {
			f := fileFault(s.Span(), err)
			if name := strings.TrimSuffix(s.Path, ".lmi"); library()[name] != nil {
				f.withHint("a module of the library is imported without quotes: import %s", name)
			}
			panic(f)
		}
		return p, origin{dir: filepath.Dir(path)}
	}
	parse := library()[s.Path]
	if parse == nil {
		f := faultAt(s.Span(), "the library has no module %s", s.Path).
			withHint(`it has %s; a file of your own is imported as import "%s.lmi"`, strings.Join(stdlib.Modules(), ", "), s.Path)
		if near := nearest(s.Path, stdlib.Modules()); near != "" {
			f.withHint("did you mean %s?", near)
		}
		panic(f)
	}
	return parse(), origin{module: s.Path}
}

func load(c *call) operand {
	path, ok := c.args[0].(text)
	if !ok {
		panic(c.wrong(0, "the name of a file in double quotes"))
	}
	v, err := c.in.config.Files.value(c.in.resolve(string(path), c.spans[0]))
	if err != nil {
		panic(fileFault(c.span, err))
	}
	entries := valueEntries(v)
	c.in.spend(entries, c.span)
	c.in.allocate(entries, c.span)
	x := importValue(v, c.span, string(path))
	if m, ok := x.(matrix); ok && m.size() == 0 {
		panic(c.fault("%s holds an empty matrix", string(path)))
	}
	return x
}
