package lsp

import (
	"context"
	"strings"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/lmic-lang/lmic/internal/interp"
	"github.com/lmic-lang/lmic/lang"
)

// document is one version of an open file. An edit makes a new one.
type document struct {
	uri     uri.URI
	version int32
	text    string
	file    func() *lang.File // parses the text on first use
	read    func(path string) ([]byte, error)

	cancel  context.CancelFunc    // stops its check
	checked chan struct{}         // closed once symbols is set, or never will be
	symbols map[int]interp.Symbol // what the name at an offset stands for
}

func (s *server) didOpen(p *protocol.DidOpenTextDocumentParams) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.replace(p.TextDocument.URI, p.TextDocument.Version, p.TextDocument.Text)
}

func (s *server) didChange(p *protocol.DidChangeTextDocumentParams) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, change := range p.ContentChanges {
		if whole, ok := change.(*protocol.TextDocumentContentChangeWholeDocument); ok {
			s.replace(p.TextDocument.URI, p.TextDocument.Version, whole.Text)
		}
	}
}

// didSave checks the other documents again, as they may import the saved one.
func (s *server) didSave(p *protocol.DidSaveTextDocumentParams) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, d := range s.documents {
		if d.uri != p.TextDocument.URI {
			s.replace(d.uri, d.version, d.text)
		}
	}
}

func (s *server) didClose(p *protocol.DidCloseTextDocumentParams) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if d := s.documents[p.TextDocument.URI]; d != nil {
		d.cancel()
		delete(s.documents, d.uri)
		s.send(protocol.PublishDiagnosticsParams{URI: d.uri, Diagnostics: []protocol.Diagnostic{}})
	}
}

// replace makes a text the present one of a document, and starts to check it.
// The caller holds the mutex.
func (s *server) replace(address uri.URI, version int32, text string) {
	if old := s.documents[address]; old != nil {
		old.cancel()
	}
	ctx, cancel := context.WithCancel(s.ctx)
	d := &document{uri: address, version: version, text: text, read: s.ReadFile, cancel: cancel, checked: make(chan struct{})}
	d.file = sync.OnceValue(func() *lang.File {
		file, _ := lang.Parse(address.FsPath(), []byte(text)) // the tree keeps its diagnostics
		return file
	})
	s.documents[address] = d
	go s.check(ctx, d)
}

// formatting replaces the whole text. A model with syntax errors is left as it is.
func formatting(d *document, _ protocol.Position) []protocol.TextEdit {
	formatted, err := lang.Format(d.uri.FsPath(), []byte(d.text))
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(d.text)
	if err != nil || string(formatted) == text {
		return []protocol.TextEdit{}
	}
	return []protocol.TextEdit{{Range: protocol.Range{End: positionIn(text, len(text))}, NewText: string(formatted)}}
}
