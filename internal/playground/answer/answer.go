// Package answer does the work that the playground's page asks for. Its types are those of
// web/src/protocol.ts. Every request brings its model, as the page cancels one by ending its worker.
package answer

import (
	"context"
	"fmt"

	"github.com/lmic-lang/lmic/compile"
	"github.com/lmic-lang/lmic/internal/engine"
	"github.com/lmic-lang/lmic/internal/explain"
	"github.com/lmic-lang/lmic/internal/plot"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/report"
	"github.com/lmic-lang/lmic/internal/result"
	"github.com/lmic-lang/lmic/internal/typeset"
	"github.com/lmic-lang/lmic/lang"
	"github.com/lmic-lang/lmic/solver"
)

// Task is what is to be done with a model.
type Task string

// The tasks.
const (
	Describe Task = "describe" // typeset and explain it, without solving
	Solve    Task = "solve"
	Portrait Task = "portrait" // draw its Lyapunov matrix over a phase portrait
	Project  Task = "project"  // draw its feasible set
)

// Request is a task with its model.
type Request struct {
	Task   Task          `json:"task"`
	Source string        `json:"source"`
	Method solver.Method `json:"method"`

	System   string    `json:"system"`   // for Portrait
	Axes     [2]string `json:"axes"`     // for Project
	Iterates bool      `json:"iterates"` // for Project
}

// Response holds the fields of one task, or Failure. In its HTML a user's text is escaped.
type Response struct {
	Failure string `json:"failure,omitempty"` // HTML

	Model   string   `json:"model,omitempty"`   // of Describe, HTML
	Explain string   `json:"explain,omitempty"` // of Describe, HTML
	Axes    []string `json:"axes,omitempty"`    // of Describe: expressions to project on

	Status   result.Status `json:"status,omitempty"`   // of Solve
	Result   string        `json:"result,omitempty"`   // of Solve, HTML
	Conflict []int         `json:"conflict,omitempty"` // of Solve: the lines that cannot hold together
	System   string        `json:"system,omitempty"`   // of Solve: a matrix whose portrait can be drawn

	Figure string `json:"figure,omitempty"` // SVG; of Solve it shows the convergence
}

// Host is the surroundings of a request.
type Host struct {
	ReadFile func(path string) ([]byte, error)
	Observe  func(solver.Iteration)
}

// modelName is the model's file name in messages.
const modelName = "model.lmi"

// Answer carries out a request.
func (h Host) Answer(ctx context.Context, req Request) (resp Response) {
	defer func() {
		if cause := recover(); cause != nil {
			resp = failure(fmt.Errorf("internal error: %v; this is a fault in lmic, not in your model", cause))
		}
	}()
	file, _ := lang.Parse(modelName, []byte(req.Source)) // the compiler reports its faults
	p, err := compile.Compile(ctx, file, compile.Config{ReadFile: h.ReadFile})
	if err == nil {
		resp, err = perform(ctx, req, p, solver.Options{Method: req.Method, Observe: h.Observe})
	}
	if err != nil {
		return failure(err)
	}
	return resp
}

func perform(ctx context.Context, req Request, p *program.Program, o solver.Options) (Response, error) {
	switch req.Task {
	case Describe:
		return Response{Model: typeset.MathML(p), Explain: explain.Model(p, o, false).HTML(), Axes: lastEntries(p)}, nil
	case Solve:
		return solve(ctx, p, o)
	case Portrait:
		r, err := engine.Solve(ctx, p, o)
		if err != nil {
			return Response{}, err
		}
		return picture(report.Portrait(r, p, "", []string{req.System}))
	case Project:
		figure, _, err := plot.FeasibleSet(ctx, p, plot.Request{Axes: req.Axes, Iterates: req.Iterates, Options: o})
		return picture(figure, err)
	}
	return Response{}, fmt.Errorf("there is no task %q", req.Task)
}

func solve(ctx context.Context, p *program.Program, o solver.Options) (Response, error) {
	var log []solver.Iteration
	observe := o.Observe
	o.Observe = func(it solver.Iteration) {
		observe(it)
		it.Y = nil
		log = append(log, it)
	}
	r, err := engine.Solve(ctx, p, o)
	if err != nil {
		return Response{}, err
	}
	return Response{
		Status: r.Status, Result: report.HTML(r, p), Conflict: conflictLines(r),
		System: usualSystem(r, p), Figure: plot.Convergence(log).SVG(),
	}, nil
}

func conflictLines(r *result.Result) (lines []int) {
	for _, c := range r.Conflict {
		lines = append(lines, c.Line)
	}
	return lines
}

func picture(f *plot.Figure, err error) (Response, error) {
	if err != nil {
		return Response{}, err
	}
	return Response{Figure: f.SVG()}, nil
}
