def at_least(t, bound)
  floor: t >= bound
  return dual(floor)
end
var x, y, u, w
var z{1:2}
var S: symmetric(2)
var E: symmetric(2)
maximize -x + 2*y - 3*u - 4*z{1} - 5*z{2} + dot([1 2; 2 3], S) - dot([1 3; 3 2], E) - 6*w
lmi: [4*x - 1, x - 1; x - 1, 4*x - 1] >= 0
chain: 0 <= y <= 1
called: at_least(u, 1)
for k in 1:2
  looped: z{k} >= k
end
fixed: S == [1 1; 1 1]
entries: E .>= 1
output lmi = dual(lmi)  # expect lmi [[0.1,0.1],[0.1,0.1]] ± 1e-5
output chain = dual(chain)  # expect chain [0,2]
output called = dual(called)  # expect called 3
output looped = dual(looped)  # expect looped [4,5]
output second = dual(looped){2}  # expect second 5
output fixed = dual(fixed)  # expect fixed [[1,2],[2,3]]
output entries = dual(entries)  # expect entries [[1,3],[3,2]]
output corner = fixed12  # expect corner 2
output inside = at_least(w, 0)  # expect inside 6
output both = dual(floor)  # expect both [3,6]
