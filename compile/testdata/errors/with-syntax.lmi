A = [1 2; 3 4] +* 2  # expect error missing
var P: symmetric(2)
He(P*A) <= 0
P >= 1  # expect error 1*I
