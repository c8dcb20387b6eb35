//go:build js && wasm

package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/textproto"
	"strconv"
	"time"

	"github.com/lmic-lang/lmic/internal/lsp"
)

// checkBudget is how long a model may compile after an edit.
const checkBudget = 3 * time.Second

// startLanguageServer returns the function that hands the server a message. The page sends and
// gets bare JSON, while the server's streams have a header before each message.
func startLanguageServer() (send func(message string)) {
	in, toServer := io.Pipe()
	fromServer, out := io.Pipe()
	go func() {
		panic(lsp.Serve(context.Background(), in, out, lsp.Config{Budget: checkBudget, ReadFile: readFile}))
	}()
	go func() { panic(forward(bufio.NewReader(fromServer))) }()
	return func(message string) {
		_, _ = fmt.Fprintf(toServer, "Content-Length: %d\r\n\r\n%s", len(message), message) // the pipe is never closed
	}
}

// forward passes the server's messages to the page, until one is malformed.
func forward(r *bufio.Reader) error {
	for {
		header, err := textproto.NewReader(r).ReadMIMEHeader()
		if err != nil {
			return err
		}
		length, err := strconv.Atoi(header.Get("Content-Length"))
		if err != nil {
			return err
		}
		message := make([]byte, length)
		if _, err := io.ReadFull(r, message); err != nil {
			return err
		}
		host().Call("tell", string(message))
	}
}
