var a, b
maximize 2*a by bisection  # expect error one real scalar variable
a >= b
