package playground

import (
	"context"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func smallSite(version string) Site {
	return Site{frontPage: []byte("page " + version), "page.js": []byte("script " + version)}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(content), 0o666))
}

// contents returns the files of a folder.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		check(t, err)
		files[entry.Name()] = string(content)
	}
	return files
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

func TestExportReplacesItsOwnFiles(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	check(t, smallSite("1").Export(dir))
	write(t, filepath.Join(dir, "notes.txt"), "mine")
	check(t, smallSite("2").Export(dir))
	if got := contents(t, dir); got[frontPage] != "page 2" || got["page.js"] != "script 2" || got["notes.txt"] != "mine" {
		t.Errorf("the folder holds %q", got)
	}
}

func TestExportSparesOtherFiles(t *testing.T) {
	for _, name := range []string{frontPage, "page.js", manifestName} {
		for _, exportedBefore := range []bool{false, true} {
			dir := t.TempDir()
			if exportedBefore {
				check(t, smallSite("1").Export(dir))
			}
			write(t, filepath.Join(dir, name), "mine")
			before := contents(t, dir)
			wantError(t, smallSite("2").Export(dir), name)
			if after := contents(t, dir); !maps.Equal(before, after) {
				t.Errorf("the folder held %q, and now %q", before, after)
			}
		}
	}
}

func TestServe(t *testing.T) {
	listener, err := Listen(0)
	check(t, err)
	if address := listener.Addr().String(); !strings.HasPrefix(address, "127.0.0.1:") {
		t.Errorf("listening on %s", address)
	}
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- smallSite("1").Serve(ctx, listener) }()
	response, err := http.Get("http://" + listener.Addr().String())
	check(t, err)
	body, err := io.ReadAll(response.Body)
	check(t, err)
	check(t, response.Body.Close())
	if string(body) != "page 1" {
		t.Errorf("the front page is %q", body)
	}
	stop()
	check(t, <-ended)
}

func TestRequests(t *testing.T) {
	for _, c := range []struct {
		method, target string
		want           int
	}{
		{http.MethodGet, "http://localhost:8642/page.js", http.StatusOK},
		{http.MethodHead, "http://127.0.0.1/", http.StatusOK},
		{http.MethodGet, "http://localhost/../go.mod", http.StatusNotFound},
		{http.MethodPost, "http://localhost/", http.StatusMethodNotAllowed},
		{http.MethodGet, "http://elsewhere.invalid/", http.StatusForbidden},
	} {
		w := httptest.NewRecorder()
		smallSite("1").ServeHTTP(w, httptest.NewRequest(c.method, c.target, nil))
		if w.Code != c.want {
			t.Errorf("%s %s: status %d, want %d", c.method, c.target, w.Code, c.want)
		}
	}
}

func TestFind(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("PATH", dir) // no Go
	f := Finder{Program: filepath.Join(dir, "lmic"), Cache: filepath.Join(dir, "cache"), Sources: []string{dir}}
	archive := func(version string) []byte {
		packed, err := smallSite(version).pack()
		check(t, err)
		return packed
	}
	finds := func(want string) {
		t.Helper()
		site, err := f.Find()
		check(t, err)
		if got := string(site[frontPage]); got != "page "+want {
			t.Errorf("found %q, want the %s site", got, want)
		}
	}
	fails := func(text string) {
		t.Helper()
		_, err := f.Find()
		wantError(t, err, text)
	}

	write(t, f.Program, "one command")
	fails("--source DIR")
	f.Sources = append(f.Sources, ".")
	fails("needs Go")
	check(t, f.store(archive("cached")))
	finds("cached")
	write(t, f.Program, "a newer command")
	fails("needs Go")

	write(t, filepath.Join(dir, ArchiveName), string(archive("shipped")))
	finds("shipped")
	write(t, filepath.Join(dir, ArchiveName), "cut short")
	fails("unpack it again")
}

func TestExamples(t *testing.T) {
	folder := fstest.MapFS{
		"embed.go":    {Data: []byte("not an example")},
		"a/model.lmi": {Data: []byte("# Two\r\n# lines.\r\nvar t\r\n\r\n# expect status feasible\r\n")},
		"a/data.csv":  {Data: []byte("1")},
	}
	got, err := encodeExamples(folder)
	check(t, err)
	if want := `{"models":{"a/model":"# Two lines.\nvar t\n"},"data":{"data.csv":"MQ=="}}`; string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
	folder["b/data.csv"] = &fstest.MapFile{Data: []byte("2")}
	_, err = encodeExamples(folder)
	wantError(t, err, "data.csv")
}
