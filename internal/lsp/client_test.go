package lsp_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"go.lsp.dev/uri"

	"github.com/lmic-lang/lmic/internal/lsp"
)

// client is an editor. It writes and reads the bytes of the protocol itself, so that it
// shares no fault with the server's library.
type client struct {
	t        *testing.T
	dir      string
	out      io.WriteCloser
	answers  chan message
	notices  chan message
	finished chan error // what Serve returned
	id       int
	version  int
}

type message struct {
	ID     int
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *struct{ Code int }
}

type (
	object   = map[string]any
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	span     struct{ Start, End position }
	location struct {
		URI   uri.URI
		Range span
	}
	diagnostic struct {
		Range              span
		Severity           int
		Message            string
		RelatedInformation []struct{ Location location }
	}
)

func connect(t *testing.T, budget time.Duration) *client {
	t.Helper()
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	serverIn, out := io.Pipe()
	in, serverOut := io.Pipe()
	c := &client{t: t, dir: t.TempDir(), out: out, answers: make(chan message, 100), notices: make(chan message, 100), finished: make(chan error, 1)}
	go func() { c.finished <- lsp.Serve(t.Context(), serverIn, serverOut, lsp.Config{Budget: budget}) }()
	go c.listen(bufio.NewReader(in))
	t.Cleanup(func() { _, _ = out.Close(), in.Close() })
	return c
}

// ample is a budget that no test uses up, even on a busy machine.
const ample = time.Hour

func start(t *testing.T, budget time.Duration) *client {
	t.Helper()
	c := connect(t, budget)
	c.call("initialize", object{"capabilities": object{}}, new(object))
	c.notify("initialized", object{})
	return c
}

func (c *client) listen(in *bufio.Reader) {
	for {
		header, err := textproto.NewReader(in).ReadMIMEHeader()
		size, _ := strconv.Atoi(header.Get("Content-Length"))
		body := make([]byte, size)
		var m message
		if _, readErr := io.ReadFull(in, body); err != nil || readErr != nil || json.Unmarshal(body, &m) != nil {
			return
		}
		if m.Method == "" {
			c.answers <- m
		} else {
			c.notices <- m
		}
	}
}

func (c *client) check(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) write(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	c.check(err)
	_, err = fmt.Fprintf(c.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	c.check(err)
}

// await fails rather than hangs.
func await[T any](c *client, from chan T) T {
	c.t.Helper()
	select {
	case v := <-from:
		return v
	case <-time.After(2 * time.Minute):
		c.t.Fatal("the server is silent")
		panic("unreachable")
	}
}

func (c *client) notify(method string, params object) {
	c.write(object{"method": method, "params": params})
}

func (c *client) request(method string, params object) message {
	c.id++
	c.write(object{"id": c.id, "method": method, "params": params})
	return await(c, c.answers)
}

func (c *client) call(method string, params object, result any) {
	c.t.Helper()
	answer := c.request(method, params)
	if answer.Error != nil || answer.ID != c.id {
		c.t.Fatalf("%s %v: got %+v, error %v", method, params, answer, answer.Error)
	}
	c.check(json.Unmarshal(answer.Result, result))
}

func (c *client) model() uri.URI { return uri.File(filepath.Join(c.dir, "modèle 1.lmi")) }

// edit makes text the content of the model.
func (c *client) edit(text string) {
	if c.version++; c.version == 1 {
		c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.model(), "languageId": "lmi", "version": 1, "text": text}})
		return
	}
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.model(), "version": c.version}, "contentChanges": []object{{"text": text}}})
}

// diagnostics waits for those of the latest text.
func (c *client) diagnostics() []diagnostic {
	for {
		var params struct {
			Version     *int
			Diagnostics []diagnostic
		}
		c.check(json.Unmarshal(await(c, c.notices).Params, &params))
		if params.Version == nil || *params.Version == c.version {
			return params.Diagnostics
		}
	}
}

// cursor marks the place of a request in the text of a test.
const cursor = "‸"

// ask makes a request at the cursor, once the text has been checked.
func (c *client) ask(method, text string, result any) {
	c.t.Helper()
	c.edit(strings.Replace(text, cursor, "", 1))
	if method == "hover" {
		c.diagnostics()
	}
	c.call("textDocument/"+method, c.at(text), result)
}

func (c *client) at(text string) object {
	before, _, _ := strings.Cut(text, cursor)
	lines := strings.Split(before, "\n")
	return object{
		"textDocument": object{"uri": c.model()},
		"position":     position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))},
	}
}

// slice returns the part of a text that a range on one line covers.
func slice(text string, r span) string {
	line := utf16.Encode([]rune(strings.Split(text, "\n")[r.Start.Line]))
	return string(utf16.Decode(line[r.Start.Character:r.End.Character]))
}
