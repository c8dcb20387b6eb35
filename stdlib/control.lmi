# Analysis and synthesis of linear systems.

# Requires x' = A*x to be asymptotically stable, and returns the Lyapunov matrix P:
#
#   P > 0,  A'*P + P*A < 0.
def stable(A)
  if rows(A) != cols(A)
    error("stable needs a square A, but it is ", rows(A), "×", cols(A))
  end
  var P: symmetric(rows(A))
  P > 0
  A'*P + P*A < 0
  return P
end
