A = [1 2; 3 4]; As = {A, A}
var P: symmetric(2)
var t
P(0, 1) == 0  # expect error indices start at 1
P(-1, 1) == 0  # expect error the last is end
P(3, 1) == 0  # expect error the index 3 is out of range: P has 2 rows
P(5) == 0  # expect error P has 4 entries
P(1.5, 1) == 0  # expect error whole number
P(1, 1, 1) == 0  # expect error cannot take 3 indices
A(t + 1) >= 0  # expect error a product is written with *
A{1} >= P  # expect error indexed with parentheses
As{3} >= P  # expect error As has 2 items
As{1:2} >= P  # expect error braces take one item
As(1)*P >= 0  # expect error taken with braces
As{5} = A  # expect error leave a gap
A(1, :) = [1 2 3]  # expect error A(1, :) is 1×2 and [1 2 3] is 1×3
for k in 1:1000
  P(k + 2, 1) == 0  # expect error the index 3 is out of range
end
