import control
import "../lib/checks.lmi"
def decays(P, A, rate = 0)
  He(P*A) + 2*rate*P < 0  # expect error called on line 19 # expect error called on line 21
end
def pair(x)
  if x < 0
    error("x must not be negative, and it is ", x)
  end
  return x, sqrt(x)*[1 2]*[1 2]*0 + x  # expect error called on line 27
end
def aim(t)
  minimize t  # expect error cannot set the objective
  param p = 1  # expect error inside a function
end
var P: symmetric(2)
var t
for k in 1:3
  decays(P, eye(3))
end
decays(P, eye(2), t)
decays(P)  # expect error decays takes 2 to 3 arguments, not 1 | it is called as decays(P, A, rate = 0)
y = decays(P, eye(2))  # expect error returns 0 values
a, b = pair(-2)  # expect error x must not be negative, and it is -2
t >= a + b
aim(t)
c, d, e = pair(1)
Q = stable({"A"})  # expect error stable
R = halve([1 2 3])  # expect error needs a square matrix, not 1×3
S = _require_square(P)  # expect error private to its file
def pair(x)  # expect error already defined
end
