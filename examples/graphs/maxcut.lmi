# The bound of Goemans and Williamson on the largest cut of a cycle with n nodes.
# X stands for x*x', where x(i) = 1 or -1 gives the side of node i.
param n = 5
W = toeplitz([0, 1, zeros(1, n - 3), 1])
laplacian = diag(sum(W)) - W

var X: symmetric(n)

maximize dot(laplacian, X)/4
subject to
  X >= 0
  diag(X) == 1

# expect objective 4.522542486
