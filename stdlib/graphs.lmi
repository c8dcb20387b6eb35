# Semidefinite bounds for graphs, each given by its symmetric matrix of edge weights.

# Returns a value and the matrix X that it depends on. "maximize value" gives the
# bound of Goemans and Williamson on the weight of the heaviest cut. With the Laplacian
# L = diag(sum(W)) - W:
#
#   X >= 0,  diag(X) == 1,  value = dot(L, X)/4.
def maxcut_bound(W)
  var X: symmetric(_nodes(W))
  X >= 0
  diag(X) == 1
  return dot(diag(sum(W)) - W, X)/4, X
end

# Returns a value and the matrix X that it depends on. "maximize value" gives the Lovász
# number, which lies between the size of the largest independent set and the number
# of cliques that cover the graph. Any nonzero weight is an edge.
#
#   X >= 0,  trace(X) == 1,  X(i, j) == 0 on each edge,  value = sum(X(:)).
def lovasz_number(W)
  var X: symmetric(_nodes(W))
  X >= 0
  trace(X) == 1
  edges = find(triu(W, 1))
  if not isempty(edges)
    X(edges) == 0
  end
  return sum(X(:)), X
end

def _nodes(W)
  if rows(W) != cols(W)
    error("the matrix of a graph is square, but this is ", rows(W), "×", cols(W))
  elseif any(any(W - W'))
    error("the matrix of a graph must be symmetric; if it lists each edge once, pass W + W'")
  end
  return rows(W)
end
