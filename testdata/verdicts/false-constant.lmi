# expect status infeasible
# expect conflict ["data"]
var x
x >= 0
data: [1 2; 2 1] >= 0
