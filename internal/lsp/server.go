// Package lsp is the language server for .lmi files. It compiles as the user types,
// within a time budget, and never solves.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// ErrNoShutdown is the error of a client that leaves without asking for a shutdown.
var ErrNoShutdown = errors.New("the editor left without shutting the server down")

// Config is what a server works with.
type Config struct {
	// Budget is how long a model may compile. The diagnostics found by then are shown.
	Budget time.Duration
	// ReadFile returns a file that a model imports or loads. By default it reads the disk.
	ReadFile func(path string) ([]byte, error)
}

// Serve speaks the Language Server Protocol until the client exits or in ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer, cfg Config) error {
	if cfg.ReadFile == nil {
		cfg.ReadFile = readRegular
	}
	ctx, exit := context.WithCancel(ctx)
	defer exit()
	s := &server{
		ctx: ctx, exit: exit, Config: cfg, conn: jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(stream{in, out})),
		documents: map[uri.URI]*document{}, compilers: make(chan struct{}, maxCompilers),
	}
	s.conn.Go(ctx, s.handle)
	select {
	case <-ctx.Done():
	case <-s.conn.Done():
		if err := s.conn.Err(); err != nil {
			return fmt.Errorf("reading from the editor: %w", err)
		}
	}
	if !s.shutDown.Load() {
		return ErrNoShutdown
	}
	return nil
}

// stream leaves its reader and writer open, as they are the caller's.
type stream struct {
	io.Reader
	io.Writer
}

func (stream) Close() error { return nil }

type server struct {
	Config
	ctx       context.Context
	exit      context.CancelFunc
	conn      jsonrpc2.Conn
	compilers chan struct{} // holds a token for each compilation in progress

	initialized, shutDown atomic.Bool

	mutex     sync.Mutex // guards documents, and orders the publishing of diagnostics
	documents map[uri.URI]*document
}

// handle is called for one message at a time, in order, so a request sees every edit before it.
func (s *server) handle(ctx context.Context, req *jsonrpc2.Request) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error: %v", cause)
		}
		if !req.IsCall() { // a notification has no answer, and its error would end the connection
			err = nil
		}
	}()
	switch method := req.Method(); {
	case method == protocol.MethodExit:
		s.exit()
		return nil, nil
	case method == protocol.MethodInitialize:
		s.initialized.Store(true)
		return encode(capabilities())
	case !s.initialized.Load():
		return nil, jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the server is not initialized")
	case s.shutDown.Load():
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	}
	return s.dispatch(ctx, req)
}

func (s *server) dispatch(ctx context.Context, req *jsonrpc2.Request) (any, error) {
	switch req.Method() {
	case protocol.MethodShutdown:
		s.shutDown.Store(true)
		return nil, nil
	case protocol.MethodTextDocumentDidOpen:
		return nil, notify(req, s.didOpen)
	case protocol.MethodTextDocumentDidChange:
		return nil, notify(req, s.didChange)
	case protocol.MethodTextDocumentDidSave:
		return nil, notify(req, s.didSave)
	case protocol.MethodTextDocumentDidClose:
		return nil, notify(req, s.didClose)
	case protocol.MethodTextDocumentHover:
		return query(ctx, s, req, hover)
	case protocol.MethodTextDocumentCompletion:
		return query(ctx, s, req, complete)
	case protocol.MethodTextDocumentSignatureHelp:
		return query(ctx, s, req, signatureHelp)
	case protocol.MethodTextDocumentDefinition:
		return query(ctx, s, req, definition)
	case protocol.MethodTextDocumentFormatting:
		return query(ctx, s, req, formatting)
	}
	return jsonrpc2.MethodNotFoundHandler(ctx, req)
}

func capabilities() *protocol.InitializeResult {
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "lmic"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: protocol.Boolean(true),
			},
			HoverProvider:              protocol.Boolean(true),
			CompletionProvider:         &protocol.CompletionOptions{},
			SignatureHelpProvider:      &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}},
			DefinitionProvider:         protocol.Boolean(true),
			DocumentFormattingProvider: protocol.Boolean(true),
		},
	}
}

func encode[T any](message T) (jsonrpc2.RawMessage, error) { return protocol.Marshal(message) }

func notify[P any](req *jsonrpc2.Request, action func(*P)) error {
	var params P
	if err := protocol.Unmarshal(req.Params(), &params); err != nil {
		return err
	}
	action(&params)
	return nil
}

// query answers a request about the present text of a document, while later messages are read.
func query[R any](ctx context.Context, s *server, req *jsonrpc2.Request, answer func(*document, protocol.Position) R) (any, error) {
	var params protocol.TextDocumentPositionParams
	if err := protocol.Unmarshal(req.Params(), &params); err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	}
	s.mutex.Lock()
	d := s.documents[params.TextDocument.URI]
	s.mutex.Unlock()
	if d == nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%s is not open", params.TextDocument.URI)
	}
	jsonrpc2.Async(ctx)
	return encode(answer(d, params.Position))
}
