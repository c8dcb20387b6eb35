# expect status infeasible
T = [3 4; -4 3]
var y
T'*[y 1; 1 0]*T >= 0
