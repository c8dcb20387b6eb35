half = 0.5

def _require_square(A)
  if rows(A) != cols(A)
    error("this needs a square matrix, not ", A)
  end
end

# Half of a square matrix.
def halve(A)
  _require_square(A)
  return half*A*eye(rows(A))
end

def plant()
  return load("plant.json")
end
