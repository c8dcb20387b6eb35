# Two stable modes with no common quadratic Lyapunov function. The report names the
# constraints that cannot hold together.
A1 = [-0.1 1; -10 -0.1]
A2 = [-0.1 10; -1 -0.1]

var P: symmetric(2)

positive: P > 0
first: A1'*P + P*A1 < 0
second: A2'*P + P*A2 < 0

# expect conflict ["first","second"]
