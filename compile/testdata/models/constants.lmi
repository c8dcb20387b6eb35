M = [1 2; 3 4]; v = [5 6 7]
output spacing = [1 -2, 1 - 2]  # expect spacing [[1,-2,-1]]
output power = [-2^2, 2^-1, 2^3^2, (-8)^2]  # expect power [[-4,0.5,64,64]]
output matrix_power = M^2*M^-1  # expect matrix_power [[1,2],[3,4]]
output root = ([2 1; 1 2]^0.5)^2  # expect root [[2,1],[1,2]]
output left = M\[5; 11]  # expect left [1,2]
output right = [7 10]/M  # expect right [[1,2]]
output fit = [1; 1]\[1; 3]  # expect fit 2
output ranges = [0:0.1:0.3, 3:-2:0, 1:0]  # expect ranges [[0,0.1,0.2,0.3,3,1]]
output linear = [M(2), M(end), M[1, end], M21, v3]  # expect linear [[3,4,2,3,7]]
output flat = M(:)  # expect flat [1,3,2,4]
output oriented = v([3; 1])  # expect oriented [[7,5]]
output shaped = v([1 2; 3 1])  # expect shaped [[5,6],[7,5]]
output masked = [v(v > 5), v(v > 0)]  # expect masked [[6,7,5,6,7]]
output blocks = [0, I; -M, 2*I]  # expect blocks [[0,0,1,0],[0,0,0,1],[-1,-2,2,0],[-3,-4,0,2]]
output mirrored = [1, *; [2; 3i], 0]  # expect mirrored {"re":[[1,2,0],[2,0,0],[0,0,0]],"im":[[0,0,-3],[0,0,0],[3,0,0]]}
output uneven = [0, v(1:2); v(2:3), 1]  # expect uneven [[0,5,6],[6,7,1]]
output padded = [M, 0; 0, 0]  # expect padded [[1,2,0],[3,4,0],[0,0,0]]
output hollow = [M, zeros(2, 0); *, -I]  # expect hollow [[1,2],[3,4]]
output grown = [[]; v; []]  # expect grown [[5,6,7]]
output inner = zeros(2, 0)*zeros(0, 2) + I  # expect inner [[1,0],[0,1]]
output sums = [sum(M), sum(M, 2)', sum(v), mean(v), sum([]), prod(v)]  # expect sums [[4,6,3,7,18,6,0,210]]
output diagonals = [diag(M)', diag(M, 1), trace(M), dot(M, I)]  # expect diagonals [[1,4,2,5,5]]
output shifted = diag([1 2], -1)  # expect shifted [[0,0,0],[1,0,0],[0,2,0]]
output kronecker = kron([1 -1], M)  # expect kronecker [[1,2,-1,-2],[3,4,-3,-4]]
output reshaped = reshape(1:6, [], 3)  # expect reshaped [[1,3,5],[2,4,6]]
output tiled = repmat([1 2], 2, 2)  # expect tiled [[1,2,1,2],[1,2,1,2]]
output packed = svec([1 2; 2 3])  # expect packed [1,2.8284271247,3]
output unpacked = smat(packed)  # expect unpacked [[1,2],[2,3]]
output banded = toeplitz([1 2], [1 3 4])  # expect banded [[1,3,4],[2,1,3]]
output hermitian = imag(toeplitz([1 2i]))  # expect hermitian [[0,2],[-2,0]]
output anti = [hankel([1 2]), hankel([1 2], [2 3 4])]  # expect anti [[1,2,1,2,3],[2,0,2,3,4]]
output triangles = [triu(M), tril(M, -1)]  # expect triangles [[1,2,0,0],[0,4,3,0]]
output norms = [norm(v, 1), norm(v, inf), norm([3 4]), norm([1 1], 3)^3]  # expect norms [[18,7,5,2]]
output matrix_norms = [norm(M, 1), norm(M, "inf"), norm(M, "fro")^2, norm(M, "nuc")^2]  # expect matrix_norms [[6,7,30,34]]
output extremes = [max(M), min(M, [], 2)', max(v, 6), min(v)]  # expect extremes [[3,4,1,3,6,6,7,5]]
~, at = max([3 9 2])
output at  # expect at 2
output poles = eig([0 1; -5 -2])  # expect poles {"re":[-1,-1],"im":[-2,2]}
U, S, V = svd([M; 5 6])
output rebuilt = U*S*V'  # expect rebuilt [[1,2],[3,4],[5,6]]
W, D = eig(M)
output similar = W*D/W  # expect similar [[1,2],[3,4]]
output facts = [det(M), rank(ones(3)), cond(diag([1 4])), cols(null(M)), cols(orth(M))]  # expect facts [[-2,1,4,0,2]]
output gramians = [lyap(-2, 4), dlyap(0.5, 3)]  # expect gramians [[1,4]]
output turned = expm([0 pi; -pi 0])  # expect turned [[-1,0],[0,-1]]
output complex = [sqrt(-4), (1 + 1i)^2, 1/1i, exp(1i*pi), abs(3 + 4i)]  # expect complex {"re":[[0,0,0,-1,5]],"im":[[2,2,-1,0,0]]}
output whole = [mod(-1, 3), round(2.5), floor(-0.5), ceil(0.1), sign(-3), log10(1000)]  # expect whole [[2,3,-1,1,-1,3]]
output logic = [(1 < 2 < 3), (1 == 2), (not 0), (1 and 0), (0 or 2), any(v > 6), all(v > 6)]  # expect logic [[1,0,1,0,1,1,0]]
output found = find([0 3; 4 0])  # expect found [2,3]
~, order = sort([3 1 2])
output order  # expect order [[2,3,1]]
output sizes = [size(v), rows(v), cols(v), length({1, 2}), numel(M), isempty([]), isreal(1i)]  # expect sizes [[1,3,1,3,2,4,1,0]]
var t
t >= 0
