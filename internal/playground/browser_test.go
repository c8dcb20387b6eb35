package playground

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/go-rod/rod/lib/input"
)

// TestBrowser uses the exported site in Chromium.
func TestBrowser(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the WebAssembly module")
	}
	browser, site := startBrowser(t), buildSite(t)
	server, address := host(t, site)
	walk := func(name string, steps func(user)) {
		t.Run(name, func(t *testing.T) { steps(visit(t, browser, address)) })
	}
	walk("first steps", firstSteps)
	walk("views", views)
	walk("examples", func(u user) { everyExample(u, site) })
	walk("editing", editing)
	walk("files", ownFiles)
	walk("cancel", cancelling)
	walk("markup", markupStaysText)
	walk("narrow", narrowScreen)
	walk("link", func(u user) {
		u.write("var γ  # ⪰ 𝛾\nminimize γ\nγ >= 42")
		u.reload() // sooner than the address follows
		u.see("#result", "objective = 42")
		u.edit("42", "43")
		u.click("#share")
		visit(u.t, browser, u.eval("location.href")).see(".cm-content", "var γ  # ⪰ 𝛾minimize γγ >= 43")
	})
	walk("offline", func(u user) {
		u.until(`Boolean((await navigator.serviceWorker.getRegistration())?.active)`)
		server.CloseClientConnections()
		server.Close()
		u.reload()
		u.see("#result .verdict.feasible", "feasible")
	})
}

// firstSteps makes the Lyapunov example unstable, and then multiplies two variables.
func firstSteps(u user) {
	u.pick("lyapunov/discrete")
	u.pick("lyapunov/continuous")
	u.see("#result .verdict.feasible", "feasible")
	u.until(`document.querySelector("#result table.matrix")?.rows.length === 2`)

	u.edit("-2 -3]", "-2 3]")
	u.see("#stale", "changed")
	u.press(input.ControlLeft, input.Enter)
	u.see("#result .verdict.infeasible", "infeasible")
	u.see("#result", "cannot hold together")
	u.see("#result td", "A'*P + P*A < 0")
	u.see(".cm-line.conflict", "positive: P > 0")

	u.edit("decay: A'*P + P*A < 0", "var K: matrix(2, 2)\nA'*P + P*A + P*K + K'*P < 0")
	u.until(`[...document.querySelectorAll(".cm-lintRange-error")].map(e => e.textContent).join("").startsWith("P*K")`)
	u.see("#problems .cure", "change variables")
	check(u.t, u.find(".cm-lintRange-error").Hover())
	u.see(".cm-tooltip", "change variables")

	u.pick("graphs/lovasz")
	u.see("#result", "objective = 2.236")
	check(u.t, u.page.NavigateBack())
	u.see(".cm-content", "P*K")
}

// views goes through the tabs by keyboard.
func views(u user) {
	u.click(".cm-content")
	u.see("#problems", "No errors")
	u.press(input.Tab)
	u.until(`document.activeElement.id === "result-tab"`)
	u.press(input.ArrowRight)
	u.see("#model math", "≻")
	u.press(input.ArrowRight)
	u.see("#explain", "P(1,2)")
	u.press(input.End)
	u.see("#portrait svg", "Level sets")
	u.see("#project svg", "P(2,2)")

	check(u.t, u.find("#y-axis").Input("*P(2,2)"))
	u.press(input.Enter)
	u.see("#project .verdict.error", "error")

	u.pick("lyapunov/condition")
	u.see("#convergence svg", "gap")
	u.see("#project svg", "eta")
}

// everyExample checks that each example in the menu gets the verdict that its file expects.
func everyExample(u user, site Site) {
	var all examples
	check(u.t, json.Unmarshal(site["examples.json"], &all))
	for _, name := range slices.Sorted(maps.Keys(all.Models)) {
		file, err := os.ReadFile(filepath.Join("../../examples", name+".lmi"))
		check(u.t, err)
		want := "optimal|feasible"
		if regexp.MustCompile(`# expect (conflict|status infeasible)`).Match(file) {
			want = "infeasible"
		}
		u.pick(name)
		u.see("#result .verdict", "")
		if got := u.eval(`document.querySelector("#result .verdict").textContent`); !regexp.MustCompile("^(" + want + ")").MatchString(got) {
			u.t.Errorf("%s: %s, want %s", name, got, want)
		}
	}
}

func editing(u user) {
	u.see("#problems", "No errors")
	u.write("import control\nvar P:symmetric( 2 )\ns.t. P≻0\n")
	u.click("#format")
	u.see(".cm-content", "subject to  P > 0")

	u.write("import control\nhinf_b")
	u.press(input.ControlLeft, input.Space)
	u.see(".cm-tooltip-autocomplete", "hinf_bound")

	u.write("x = kron")
	check(u.t, u.page.InsertText("("))
	u.see(".cm-lsp-signature", "kron(")

	u.write("param plant = ones(3, 2)")
	u.see("#problems", "No errors")
	u.hoverOver("plant")
	u.see(".cm-tooltip-hover", "3×2")
}

func ownFiles(u user) {
	u.write("var t\nminimize t\nt >= sum(load(\"gains.csv\"))")
	u.see("#problems", "add it with Open")
	path := filepath.Join(u.t.TempDir(), "gains.csv")
	check(u.t, os.WriteFile(path, []byte("3\n4\n"), 0o666))
	check(u.t, u.find("#chooser").SetFiles([]string{path}))
	u.see("#result", "objective = 7")
	u.see("#problems", "No errors")
}

// cancelling checks a model during a solve that would take long, and then ends the solve.
func cancelling(u user) {
	u.write("n = 900\nvar y: vector(n)\nminimize sum(y)\ndiag(y) >= toeplitz(sin((1:n).^2))")
	u.click("#solve")
	u.see("#progress", "iteration")
	u.write("var x\nminimize x\nx >= tyop")
	u.see("#problems", "tyop")
	u.see("#status", "Solving")
	u.click("#cancel")
	u.see("#result", "Cancelled")
	u.edit("tyop", "5")
	u.click("#solve")
	u.see("#result", "objective = 5")
}

func markupStaysText(u user) {
	const tag = "<b id=intruder>x</b>"
	u.write("#  ```\n#  " + tag + "\ndef helper(a)\n  return a\nend\nvar t\nt >= helper(1)\noutput s = \"" + tag + "\"\n")
	u.click("#solve")
	u.see("#result", tag)
	u.hoverOver("helper")
	u.see(".cm-tooltip-hover", "helper(a)")
	u.until(`!document.getElementById("intruder")`)

	u.write(`error("` + tag + `")`)
	u.click("#solve")
	u.see("#result .verdict.error", tag)
	u.see("#problems", tag)
	u.until(`!document.getElementById("intruder")`)
}

func narrowScreen(u user) {
	u.resize(340, 640)
	u.pick("synthesis/pole-region")
	u.see("#result .verdict", "optimal")
	for _, tab := range []string{"#model-tab", "#explain-tab", "#plots-tab", "#result-tab"} {
		u.click(tab)
		u.until("document.documentElement.scrollWidth <= innerWidth")
	}
}
