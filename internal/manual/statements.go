package manual

import "slices"

// statement is the help of a kind of statement, under each of the words that it may be looked up by.
type statement struct {
	words      []string
	form, text string
}

func statements() []statement {
	return []statement{
		{[]string{"param"}, "param A, n = 4", "A value that --set or --data supplies. Without a default it must be given."},
		{[]string{"var"}, "var t, s\nvar P, Q: symmetric(n)\nvar P{1:N}: symmetric(n)",
			"Decision variables: scalars, matrices of a structure, or a list of them.\n" +
				"The structures are symmetric, vector, matrix, diagonal, skew, hermitian and complex."},
		{[]string{"minimize", "maximize"}, "minimize expr\nmaximize expr",
			"The objective: a real scalar, convex if it is minimised and concave if it is maximised.\n" +
				"A model has at most one, and without it is a feasibility problem."},
		{[]string{"bisection"}, "maximize a by bisection\nminimize a by bisection in lo:hi",
			"Searches over the scalar variable a, which may then multiply other variables.\n" +
				"The model must be feasible on one side of the optimum and infeasible on the other."},
		{[]string{"constraint"}, "a <= b\nlabel: a <= b <= c",
			"Between square matrices <= >= < > are the semidefinite order, and between other shapes\n" +
				"they compare entries, as == and the dotted .<= and .>= always do. < and > are strict."},
		{[]string{"output"}, "output K = expr\noutput K, Q", "Reports a value at the solution. It may be any expression of the variables, such as L/Q."},
		{[]string{"for"}, "for i in 1:N … end\nfor A in {A1, A2} … end", "Repeats its statements over a range, a vector, a list or the columns of a matrix."},
		{[]string{"if"}, "if a … elseif b … else … end", "Chooses by conditions on constants, made with == != < <= > >=, and, or and not."},
		{[]string{"def", "return"}, "def f(a, b = 1) … return x, y … end",
			"A function. It may declare variables and add constraints, afresh at each call.\nThe comment above it is its help."},
		{[]string{"import"}, "import control\nimport \"mine.lmi\"", "Brings in the definitions of a module of the library, or of a file beside the model."},
	}
}

func statementWords() (words []string) {
	for _, s := range statements() {
		words = append(words, s.words...)
	}
	return words
}

func statementHelp(word string) (help string, ok bool) {
	for _, s := range statements() {
		if slices.Contains(s.words, word) {
			return s.form + "\n\n" + indented(s.text), true
		}
	}
	return "", false
}
