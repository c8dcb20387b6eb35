// Package interp runs the statements of a model. It works out what is constant, builds the expression graph
// of what is affine or convex in the variables, and puts off everything else until there is a solution.
//
// A fault in the model is raised by panic(*fault), and caught at the nearest expression or statement, which
// reports it and goes on with the value invalid. Whatever meets invalid becomes invalid without a word, so one
// run finds all independent faults and none of their consequences.
package interp

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"sync"

	"github.com/lmic-lang/lmic/internal/dense"
	"github.com/lmic-lang/lmic/internal/expr"
	"github.com/lmic-lang/lmic/internal/limit"
	"github.com/lmic-lang/lmic/internal/program"
	"github.com/lmic-lang/lmic/internal/value"
	"github.com/lmic-lang/lmic/lang"
)

// Config is what a model is run with.
type Config struct {
	Set     map[string]string // expressions for params; they win over Values
	Values  value.Record      // values for params; they win over Data
	Data    value.Record      // like Values, but other names are ignored
	Dir     string            // the base of the model's paths; by default the folder in the model's name
	Files   *Files            // nil reads from the disk
	Threads dense.Threads
	Fixed   *program.Fixed // the scalar of the bisection and its value; by default a generic one
	// Editing records Model.Names, and lets a param without a value pass.
	Editing bool
}

// Model is a model after its last statement.
type Model struct {
	File        *lang.File
	Variables   []program.Variable
	Unknowns    int
	Constraints []program.Constraint // without Blocks and Rows
	Objective   *program.Objective
	Outputs     []program.Output
	Bisection   *program.Bisection // without At
	Checks      []Check
	// Room is the memory that the model may hold, in entries: limit.TotalEntries unless the process has less.
	Room int

	Diagnostics lang.Diagnostics
	Halted      bool // a limit or the context ended the run early
	// Names says, if Editing, what each name in the model's text stood for when it was first reached.
	Names map[*lang.Name]Symbol

	mutex sync.Mutex // guards in, once Run has returned
	in    *interpreter
}

// Check is a property that a matrix must have for all values of the variables, and that only its
// coefficients can show.
type Check struct {
	Re, Im *expr.Node // Im is nil for a real matrix; both are affine, but for Re if Real
	Real   bool       // Im must vanish; otherwise the matrix must be Hermitian
	Span   lang.Span
	Calls  []lang.Span
	Reason string // who demands it: "lambda_max", "the objective"
}

type interpreter struct {
	ctx    context.Context
	config Config
	model  *Model
	source *lang.Source // of the model's own file

	frames  []*frame // the model's own first
	*frame           // the last of frames
	modules map[string]*module
	origins map[*lang.Source]origin
	imports int // in progress

	outputs     []*output
	outputNamed map[string]*output
	objective   lang.Span      // of the statement, once there is one
	declared    map[string]int // how many variables have had each name
	duals       []dualUse

	reported map[faultKey]bool
	faults   int  // with repeats
	probing  bool // an operation runs on placeholders, to find its shape
	budget

	smallNumbers [16]operand // 0, 1, 2, …, once they have been used
}

// frame is the state of the model's top level, of an imported file's, or of one call.
type frame struct {
	scope    *scope
	function *function // nil at a top level
	site     *callSite // nil at the model's top level
	labels   map[string]*label
	active   []*label // the labels of the calls in progress, outermost first
	indexing *indexing
	loops    int
	inOutput bool

	returned bool
	results  []operand
	doubtful bool // a return may have been skipped because of a fault
}

// Run runs a model. Its faults are in the result; the error is that of ctx.
func Run(ctx context.Context, file *lang.File, config Config) (*Model, error) {
	config.Dir = cmp.Or(config.Dir, filepath.Dir(file.Source.Name))
	config.Threads = max(config.Threads, 1)
	if config.Files == nil {
		config.Files = NewFiles(nil)
	}
	if name := bisected(file); name != "" && config.Fixed == nil {
		return runBisected(ctx, file, config, name)
	}
	return run(ctx, file, config)
}

func run(ctx context.Context, file *lang.File, config Config) (*Model, error) {
	in := &interpreter{
		ctx: ctx, config: config, model: &Model{File: file, Room: limit.TotalEntries, Diagnostics: slices.Clone(file.Diagnostics)}, source: file.Source,
		modules:     map[string]*module{filepath.Join(config.Dir, filepath.Base(file.Source.Name)): {running: true}},
		origins:     map[*lang.Source]origin{file.Source: {dir: config.Dir}},
		outputNamed: map[string]*output{}, declared: map[string]int{}, reported: map[faultKey]bool{},
	}
	in.model.in = in
	if config.Editing {
		in.model.Names = map[*lang.Name]Symbol{}
	}
	in.push(&frame{scope: newScope(newScope(nil))})
	in.checkSettings(file)
	in.runFile(file)
	in.checkDuals()
	in.checkContent()
	in.ctx = context.WithoutCancel(ctx) // the model outlives the run
	return in.model, ctx.Err()
}

// runFile runs a file in the current frame. Its imports and functions come first, wherever they stand.
func (in *interpreter) runFile(file *lang.File) {
	for _, s := range file.Stmts {
		switch s := s.(type) {
		case *lang.Import:
			in.guarded(s.Span(), func() { in.importModule(s) })
		case *lang.Def:
			in.guarded(s.Span(), func() { in.define(s) })
		}
	}
	for _, s := range file.Stmts {
		if _, done := s.(*lang.Import); !done {
			in.exec(s)
		}
	}
}

// checkContent refuses a model with nothing to solve or report, as a file that was cut short may be. A file of
// functions is only warned of, so that it can be checked.
func (in *interpreter) checkContent() {
	m := in.model
	if in.config.Editing || m.Diagnostics.Err() != nil || len(in.declared)+len(m.Constraints)+len(m.Outputs) > 0 {
		return
	}
	d := lang.Diagnostic{
		Span: lang.Span{Source: in.source}, Message: "the model has no variable, constraint or output",
		Hint: "is the file complete? A model declares variables with var, and then constrains them",
	}
	if slices.ContainsFunc(m.File.Stmts, func(s lang.Stmt) bool { _, ok := s.(*lang.Def); return ok }) {
		d.Severity, d.Hint = lang.Warning, "a file of functions is used from a model, with import"
	}
	m.Report(d)
}

func (in *interpreter) push(f *frame) { in.frames, in.frame = append(in.frames, f), f }

func (in *interpreter) pop() {
	last := len(in.frames) - 1
	in.frames[last] = nil
	in.frames, in.frame = in.frames[:last], in.frames[last-1]
}

// statements calls visit for each statement of a block, and of the loops and branches within it.
func statements(block []lang.Stmt, visit func(lang.Stmt)) {
	for _, s := range block {
		visit(s)
		switch s := s.(type) {
		case *lang.For:
			statements(s.Body, visit)
		case *lang.Bad:
			statements(s.Body, visit)
		case *lang.If:
			for _, b := range s.Branches {
				statements(b.Body, visit)
			}
		}
	}
}
