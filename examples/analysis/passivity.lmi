# A mass, spring and damper is passive from force to velocity. The positive real lemma
# finds its storage function, twice the energy: x'Px = k*position^2 + m*velocity^2.
import control

m = 2
k = 8
c = 0.5

output P = passive([0 1; -k/m -c/m], [0; 1/m], [0 1])

# expect outputs.P [[8,0],[0,2]]
