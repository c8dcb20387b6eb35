# expect status unbounded
var X: symmetric(12)
maximize trace(X)
X >= I
X12 == 2
