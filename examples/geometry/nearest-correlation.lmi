# Correlations that were estimated pair by pair need not fit together. This finds the
# nearest matrix that is a correlation matrix.
C = [1 1 0; 1 1 1; 0 1 1]

var X: symmetric(3)

minimize norm(X - C, "fro")
subject to
  X >= 0
  diag(X) == 1

# expect objective 0.52779 1e-5
