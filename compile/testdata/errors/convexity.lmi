var x: vector(2)
var P: symmetric(2)
var t
norm(x) >= 1  # expect error norm(x) is convex, and can only be bounded from above
min(x) <= 1  # expect error bounded from below
abs(t) == 1  # expect error equality is not convex
norm(x) - norm(x, 1) <= 1  # expect error neither convex nor concave
[1 -1]*abs(x) <= 1  # expect error neither convex nor concave
abs(norm(x) - 1) <= 1  # expect error neither convex nor concave
max(min(x), t) <= 1  # expect error neither convex nor concave
norm(x)*t <= 1  # expect error not linear
norm(x)*I <= P  # expect error needs affine sides
abs(P) <= ones(2)  # expect error .<=
logdet(P) >= 0  # expect error only in the objective
norm(x, 3) <= 1  # expect error the norms 1, 2 and inf
norm(x, "two") <= 1  # expect error no norm
sumsq(max(x, 0)) + norm([norm(x); abs(t)]) - 2*min(x) <= lambda_min(P)
maximize norm(x)  # expect error not a convex problem
