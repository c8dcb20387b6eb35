# Khachiyan's example: feasible, but only from x6 = 2^32 on.
# expect status optimal
# expect objective 4294967296 1e-5
var x: vector(6)
minimize x6
x1 >= 2
for i in 1:5
  [x(i+1) x(i); x(i) 1] >= 0
end
