import contrl  # expect error did you mean control?
import "../lib/missing.lmi"  # expect error missing.lmi
import "../lib/first.lmi"  # expect error first.lmi imports second.lmi imports first.lmi
import "../lib/model.lmi"  # expect error only define functions and constants
from_the_missing_file(1)
a = load("../lib/missing.json")  # expect error missing.json
plant = load("../lib/plant.json")
b = plant.Z  # expect error it has A, modes, broken
c = plant.broken  # expect error plant.json:1
d = 2*plant  # expect error with a dot
