# expect status infeasible
# expect conflict ["cone","unit","far"]
var X: symmetric(12)
minimize X13
cone: X >= 0
unit: diag(X) == 1
far: X12 >= 2
