package expr

// Fold computes a value of type T for nodes from the values of their operands. It visits each node
// once however often it is shared or asked for, and uses no recursion.
type Fold[T any] struct {
	step   func(n *Node, args []T) T
	values map[*Node]T
	args   []T
	stack  []*Node
}

// NewFold returns the fold in which step gives the value of n from those of n.Args. Step must not keep
// the slice or call Value.
func NewFold[T any](step func(n *Node, args []T) T) *Fold[T] {
	return &Fold[T]{step: step, values: map[*Node]T{}}
}

// Value returns the value of root.
func (f *Fold[T]) Value(root *Node) T {
	f.stack = append(f.stack[:0], root)
	for len(f.stack) > 0 {
		top := len(f.stack) - 1
		n := f.stack[top]
		if _, done := f.values[n]; done {
			f.stack = f.stack[:top]
			continue
		}
		f.args = f.args[:0]
		for _, a := range n.Args {
			if v, done := f.values[a]; done {
				f.args = append(f.args, v)
			} else {
				f.stack = append(f.stack, a)
			}
		}
		if len(f.args) == len(n.Args) {
			f.values[n] = f.step(n, f.args)
			f.stack = f.stack[:top]
		}
	}
	return f.values[root]
}
