# expect status infeasible
# expect conflict ["above","below"]
var x, y
minimize y
y >= x
above: [x 1; 1 1] > 0
below: x <= 1
