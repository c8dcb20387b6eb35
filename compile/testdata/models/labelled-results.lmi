# A label names the constraints of a call whose results are kept.
def above(x)
  var t
  t >= x
  return t, 2*t
end

one: a = above(1)
two: b, c = above(2)
minimize 3*a + b + 2*c
output first = dual(one)  # expect first 3
output second = dual(two)  # expect second 5
