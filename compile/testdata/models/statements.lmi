import "../lib/checks.lmi"

def factorial(n)
  if n <= 1
    return 1
  end
  return n*factorial(n - 1)
end

def box(a, b = 2*a, c = a + b)
  return a, b, c
end

def classify(x)
  if x == "none" or x < 0
    return -1
  elseif x == 0
    return 0
  else
    return 1
  end
end

output f = factorial(5)  # expect f 120
p, q, r = box(1)
output defaults = [p, q, r]  # expect defaults [[1,2,3]]
output classes = [classify("none"), classify(0), classify(3)]  # expect classes [[-1,0,1]]

# The model's names hide the built-in ones, and not those that an imported function uses.
half = 7; eye = 3
output halved = halve([2 4; 6 8])  # expect halved [[1,2],[3,4]]
data = plant()
output loaded = data.A(2, :) + data.modes{2}(1, :)  # expect loaded [[0,-3]]

# An update changes no other name's value.
A = zeros(2)
A(1, 2) = 1
B = A
A(2, :) = [3 4]
kept = {A}
A(3, 3) = 9
A(1) = 5
output A, B, kept
# expect A [[5,1,0],[3,4,0],[0,0,9]]
# expect B [[0,1],[0,0]]
# expect kept [[[0,1],[3,4]]]
row = []
L = {}
for k in 1:3
  row(end + 1) = k^2
  L{end + 1} = [k; k]
  before = L
end
L{1} = [0; 0]
longer = [before, {[7; 7]}]
other = [before, {[8; 8]}]
output row, L, longer, other
# expect row [[1,4,9]]
# expect L [[0,0],[2,2],[3,3]]
# expect longer [[1,1],[2,2],[3,3],[7,7]]
# expect other [[1,1],[2,2],[3,3],[8,8]]
for column in [1 2; 3 4]
  output columns = column  # expect columns [[1,3],[2,4]]
end
for entry in [4; 5]
  output entries = entry  # expect entries [4,5]
end

# Entries may be variables.
var x: vector(2)
M = zeros(2)
M(1, 2) = x1
M(2, :) = x'
M(1) = 7
x == [1; 2]
output M  # expect M [[7,1],[1,2]]

# A name that holds 0 is a scalar where nothing stretches it.
C = [1 2]; D = 0
output outer = [C, D; 0, 3*I]  # expect outer [[1,2,0],[0,0,3]]
output stretched = [C, D; 0, [1 0; 0 1]]  # expect stretched [[1,2,0,0],[0,0,1,0],[0,0,0,1]]
output inverted = C*inv(2*I)  # expect inverted [[0.5,1]]
output decades = logspace(-1, 1, 3)  # expect decades [[0.1,1,10]]
output frobenius = norm([3 0; 0 4], 'fro')  # expect frobenius 5
output rooted = chol(4*I + D'*D)  # expect rooted 2
output resolvent = inv(2*I - D)  # expect resolvent 0.5
output widened = C*(3*I - D'*D)  # expect widened [[3,6]]
