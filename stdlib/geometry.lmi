# Ellipsoids and nearest matrices.

# Returns the shape E and the center c of an ellipsoid norm(E*(x - c)) <= 1 that holds
# every column of points. "maximize logdet(E)" gives the smallest. With b = E*c:
#
#   E > 0,  norm(E*x - b) <= 1 for each point x.
def enclosing_ellipsoid(points)
  var E: symmetric(rows(points))
  var b: vector(rows(points))
  E > 0
  for i in 1:cols(points)
    norm(E*points(:, i) - b) <= 1
  end
  return E, E\b
end

# Returns the shape S and the center c of an ellipsoid of the points c + S*u with
# norm(u) <= 1 that lies in the polytope G*x <= h. "maximize logdet(S)" gives the largest.
#
#   S > 0,  norm(S*g') + g*c <= h(i) for each row g of G.
def inscribed_ellipsoid(G, h)
  if numel(h) != rows(G)
    error("h needs an entry for each of the ", rows(G), " rows of G, but has ", numel(h))
  end
  var S: symmetric(cols(G))
  var c: vector(cols(G))
  S > 0
  for i in 1:rows(G)
    norm(S*G(i, :)') + G(i, :)*c <= h(i)
  end
  return S, c
end

# Returns a correlation matrix X and its distance from C. "minimize distance" gives the nearest.
#
#   X >= 0,  diag(X) == 1,  distance = norm(X - C, "fro").
def nearest_correlation(C)
  if rows(C) != cols(C)
    error("a correlation matrix is square, but C is ", rows(C), "×", cols(C))
  end
  var X: symmetric(rows(C))
  X >= 0
  diag(X) == 1
  return X, norm(X - C, "fro")
end
