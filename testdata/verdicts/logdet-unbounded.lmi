# expect status unbounded
var X: symmetric(2)
maximize logdet(X)
X11 <= 1
