# The ellipse of least area around the points in a table, one point on each line.
import geometry

points = load("points.csv")

E, center = enclosing_ellipsoid(points')
maximize logdet(E)

output center, area = pi/det(E)

# expect outputs.center [2,1] 1e-4
