var  # expect error not complete
var X(3, 3)  # expect error symmetric(n)
var x y  # expect error var t, s
var P: symmetric(2), Q: skew(2)  # expect error one structure to a line
var x >= 0  # expect error >= cannot follow x
var end  # expect error keyword
var P: symmetric(2n)  # expect error 2*n
param n 4  # expect error param n = 4
param n = 2m  # expect error 2*m
output eig(P)  # expect error output K = L/Q
output = 3  # expect error output is a keyword
end = 3  # expect error end is a keyword
x = var(y)  # expect error var is a keyword
minimize  # expect error not complete
minimize: t  # expect error minimize trace(P)
minimize t >= 0  # expect error cannot be a relation
maximize a by  # expect error by bisection
maximize a by bisection in 3  # expect error lo:hi
import control, graphs  # expect error one module to a line
x >=  # expect error value is missing after >=
var t minimize t  # expect error must start a statement
K  # expect error output K
cost = a
  + b  # expect error end the line above
  <= 0  # expect error end the line above
A'*P + P*A  # expect error needs a relation
P, Q >= 0  # expect error a constraint for each
x != 0  # expect error not convex
x >= 0 and x <= 1  # expect error line of its own
x(i) >= 0 for i in 1:3  # expect error loop around
P > I.  # expect error full stop
a = b = 1  # expect error cannot stand here
a + not b > 0  # expect error in brackets
plant.A = 1  # expect error field
x = 1e999  # expect error too large
x = 1e  # expect error exponent
x = 1.2.3  # expect error one point
x = 0,5  # expect error takes a point
x = "open  # expect error never closed
x = load("plant.mat)  # expect error string is never closed
return x  # expect error outside any function
