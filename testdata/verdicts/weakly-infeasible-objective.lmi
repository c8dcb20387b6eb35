# As y grows the inequality fails by less than rounding, and the objective does not notice.
# expect status infeasible
T = [1 1 0; -1 1 1; 0 1 2]
var x, y
minimize x
T'*[y 0 1; 0 x 0; 1 0 0]*T >= 0
