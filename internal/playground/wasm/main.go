//go:build js && wasm

// Wasm is lmic as it runs in a worker of the playground. It holds both the language server and the
// solver; the page starts one worker for each, so that checking never waits for a solve.
// The other side of the global "host" is web/src/workers/worker.ts.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"runtime"
	"strings"
	"syscall/js"

	"github.com/lmic-lang/lmic/internal/playground/answer"
	"github.com/lmic-lang/lmic/solver"
)

func main() {
	host().Call("ready", listener(startLanguageServer()), listener(respond))
	select {}
}

func host() js.Value { return js.Global().Get("host") }

// listener returns a JavaScript function that queues its text for handle. It returns at once,
// because a goroutine that blocks in a call from JavaScript stops the timers too.
func listener(handle func(text string)) js.Func {
	previous := make(chan struct{})
	close(previous)
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		text, turn, done := args[0].String(), previous, make(chan struct{})
		previous = done
		go func() {
			<-turn
			handle(text)
			close(done)
		}()
		return nil
	})
}

// respond answers a request in JSON. Only a fault in lmic can spoil either; the page reports the panic.
func respond(request string) {
	var req answer.Request
	if err := json.Unmarshal([]byte(request), &req); err != nil {
		panic(err)
	}
	response, err := json.Marshal(answer.Host{ReadFile: readFile, Observe: observe}.Answer(context.Background(), req))
	if err != nil {
		panic(err)
	}
	host().Call("answer", string(response))
}

func observe(it solver.Iteration) {
	host().Call("progress", it.Number, it.Gap)
	runtime.Gosched() // WebAssembly has no preemption, and the engine's own time limits need a turn
}

// readFile returns one of the files that the page has sent.
func readFile(path string) ([]byte, error) {
	array := host().Call("read", strings.TrimPrefix(path, "/")) // the language server has the model in the root folder
	if array.IsUndefined() {
		return nil, errors.New("the playground does not have this file; add it with Open")
	}
	content := make([]byte, array.Length())
	js.CopyBytesToGo(content, array)
	return content, nil
}
