# The optimum is approached only by huge points, but small ones show that the model is feasible.
# expect status optimal
# expect objective 0 1e-4
T = [1 1 0; -1 1 1; 0 1 2]
var x, y
minimize x
T'*[x 1 0; 1 y 0; 0 0 1]*T >= 0
