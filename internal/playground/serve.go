package playground

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

const loopback = "127.0.0.1"

// Listen opens a port that only this machine can reach. Port 0 is any free one.
func Listen(port uint16) (net.Listener, error) {
	return net.Listen("tcp4", net.JoinHostPort(loopback, strconv.Itoa(int(port))))
}

// Serve serves the site until ctx ends.
func (s Site) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{Handler: s, ReadHeaderTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // Serve reports a failure
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// ServeHTTP hands out the site's files. Nothing else is read, and no model ever reaches it.
func (s Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), frontPage)
	content, found := s[name]
	switch host := (&url.URL{Host: r.Host}).Hostname(); {
	case host != loopback && host != "localhost": // as when a foreign site points its name here
		http.Error(w, "the playground answers only to "+loopback+" and localhost", http.StatusForbidden)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "the playground only hands out files", http.StatusMethodNotAllowed)
	case !found:
		http.NotFound(w, r)
	default:
		w.Header().Set("Cache-Control", "no-cache") // the next server on this port may be another version
		w.Header().Set("ETag", fmt.Sprintf(`"%x"`, sha256.Sum256(content)))
		w.Header().Set("X-Content-Type-Options", "nosniff")
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	}
}
