package playground

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/lmic-lang/lmic/internal/peer"
)

// patience is how long the page may take over one step, on a busy machine.
const patience = time.Minute

// startBrowser starts a headless Chromium that does nothing on the network of its own accord.
func startBrowser(t *testing.T) *rod.Browser {
	path, found := launcher.LookPath()
	if !found {
		peer.Missing(t, "Chromium")
	}
	l := launcher.New().Bin(path).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("disable-component-update")
	address, err := l.Launch()
	if err != nil {
		peer.Missing(t, fmt.Sprintf("a Chromium that starts (%v)", err))
	}
	browser := rod.New().ControlURL(address).NoDefaultDevice()
	check(t, browser.Connect())
	t.Cleanup(func() {
		check(t, browser.Close())
		l.Cleanup()
	})
	return browser
}

// buildSite builds the real site from this source tree.
func buildSite(t *testing.T) Site {
	if _, err := exec.LookPath("go"); err != nil {
		peer.Missing(t, "go")
	}
	archive, err := Build("../..")
	check(t, err)
	site, err := unpack(archive)
	check(t, err)
	return site
}

// host exports a site and serves it under a path, as a plain web server would.
func host(t *testing.T, site Site) (server *httptest.Server, address string) {
	const path = "/courses/control"
	dir := t.TempDir()
	check(t, site.Export(dir))
	server = httptest.NewServer(http.StripPrefix(path, http.FileServer(http.Dir(dir))))
	t.Cleanup(server.Close)
	return server, server.URL + path + "/"
}

// user works the page with the mouse and the keyboard.
type user struct {
	t    *testing.T
	page *rod.Page
}

// visit opens a tab. The test fails if a script throws, or the page tries to reach another site.
func visit(t *testing.T, browser *rod.Browser, address string) user {
	page, err := browser.Page(proto.TargetCreateTarget{})
	check(t, err)
	u := user{t, page}
	_, err = page.EvalOnNewDocument(`faults = [];
		addEventListener("error", e => faults.push(e.message));
		addEventListener("unhandledrejection", e => faults.push(String(e.reason)));
		addEventListener("securitypolicyviolation", e => faults.push("blocked: " + e.blockedURI));`)
	check(t, err)
	t.Cleanup(func() {
		if faults := u.eval(`faults.join("\n")`); faults != "" {
			t.Errorf("faults in the page:\n%s", faults)
		}
		check(t, page.Close())
	})
	u.resize(1280, 800)
	check(t, page.Navigate(address))
	u.see("#status", "Verdict")
	return u
}

func (u user) resize(width, height int) {
	check(u.t, u.page.SetViewport(&proto.EmulationSetDeviceMetricsOverride{Width: width, Height: height}))
}

func (u user) eval(expression string) string {
	u.t.Helper()
	value, err := u.page.Timeout(patience).Eval("async () => String(" + expression + ")")
	check(u.t, err)
	return value.Value.Str()
}

// until waits for a JavaScript expression to be true.
func (u user) until(condition string) {
	u.t.Helper()
	for deadline := time.Now().Add(patience); u.eval(condition) != "true"; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			u.t.Fatalf("never true: %s\nThe page shows:\n%s", condition, u.eval("document.body.innerText"))
		}
	}
}

// see waits until a visible element that matches a selector holds some text.
func (u user) see(selector, text string) {
	u.t.Helper()
	u.until(fmt.Sprintf("[...document.querySelectorAll(%q)].some(e => e.checkVisibility() && e.textContent.includes(%q))", selector, text))
}

func (u user) find(selector string) *rod.Element {
	u.t.Helper()
	element, err := u.page.Timeout(patience).Element(selector)
	check(u.t, err)
	return element
}

func (u user) click(selector string) {
	u.t.Helper()
	check(u.t, u.find(selector).Click(proto.InputMouseButtonLeft, 1))
}

// press holds the keys down in turn, and releases them.
func (u user) press(keys ...input.Key) {
	u.t.Helper()
	last := len(keys) - 1
	check(u.t, u.page.KeyActions().Press(keys[:last]...).Type(keys[last]).Do())
}

func (u user) pick(example string) {
	u.t.Helper()
	check(u.t, u.find("#examples").Select([]string{fmt.Sprintf("[value=%q]", example)}, true, rod.SelectorTypeCSSSector))
}

// write types over the whole model.
func (u user) write(model string) {
	u.t.Helper()
	u.click(".cm-content")
	if strings.HasPrefix(u.eval("navigator.platform"), "Mac") {
		u.press(input.MetaLeft, input.KeyA)
	} else {
		u.press(input.ControlLeft, input.KeyA)
	}
	check(u.t, u.page.InsertText(model))
}

// edit changes some text of the model.
func (u user) edit(old, replacement string) {
	u.t.Helper()
	model := u.eval(`[...document.querySelectorAll(".cm-line")].map(line => line.textContent).join("\n")`)
	if !strings.Contains(model, old) {
		u.t.Fatalf("the model has no %q:\n%s", old, model)
	}
	u.write(strings.Replace(model, old, replacement, 1))
}

// hoverOver rests the mouse on the first place of a word in the model.
func (u user) hoverOver(word string) {
	u.t.Helper()
	place, err := u.page.Eval(`word => {
		const texts = document.createTreeWalker(document.querySelector(".cm-content"), NodeFilter.SHOW_TEXT);
		while (!texts.nextNode().data.includes(word));
		const range = new Range(), start = texts.currentNode.data.indexOf(word);
		range.setStart(texts.currentNode, start);
		range.setEnd(texts.currentNode, start + word.length);
		const box = range.getBoundingClientRect();
		return {x: box.x + box.width/2, y: box.y + box.height/2};
	}`, word)
	check(u.t, err)
	check(u.t, u.page.Mouse.MoveTo(proto.Point{X: place.Value.Get("x").Num(), Y: place.Value.Get("y").Num()}))
}

func (u user) reload() {
	u.t.Helper()
	check(u.t, u.page.Timeout(patience).Reload())
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
