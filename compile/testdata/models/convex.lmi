# Each bound is the value of a function at a fixed point, so the epigraphs must agree with the definitions.
R = [1 -2 0; 3 4 -5]; Z = [1 2i; 3 -1i]; H = [2, 1i; -1i, 2]
def all_of(X, W, G)
  x = X(2, :)
  return [norm(x), norm(x, 1), norm(x, inf), norm(X), norm(X, 1), norm(X, inf), norm(X, "fro"), norm(X, "nuc"), ...
          sumsq(X), max(X), -min(X, [], 2)', max(x, 0), sumsq(max(x, 0)), norm([norm(x); 1]), ...
          norm(W), norm(W, "nuc"), norm(W(:, 2), inf), sumsq(W), sum(abs(W)), lambda_max(G), -lambda_min(G), max(diag(G))]
end
var X: matrix(2, 3)
var W: complex(2, 2)
var G: hermitian(2)
X == R; W == Z; G == H
wanted = all_of(R, Z, H)
var t: matrix(1, length(wanted))
minimize sum(t)
all_of(X, W, G) <= t
output gap = norm(t - wanted, inf)  # expect gap 0 ± 1e-5
output evaluated = norm(all_of(X, W, G) - wanted, inf)  # expect evaluated 0
output some = wanted([1 2 3 5 6 9 end-2 end-1])  # expect some [[7.0710678,12,5,6,12,55,3,-1]]
