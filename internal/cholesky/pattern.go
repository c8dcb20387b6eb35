// Package cholesky factors sparse symmetric positive definite matrices, P·A·P' = L·L'.
//
// Analyze orders a pattern and tells what its factor will cost, in time and memory about linear in
// the pattern. A Factor then takes any number of matrices with that pattern. Columns of L with the
// same rows are stored together as a supernode, and are worked on by the kernels of package dense.
package cholesky

// Pattern says where a symmetric matrix has entries: column j in the rows Rows[Start[j]:Start[j+1]].
// An entry stands for its mirror image too, and may lie in either triangle. Repeated entries add up.
type Pattern struct {
	Start []int
	Rows  []int32
}

// none marks the lack of an index.
const none = -1

func (p Pattern) order() int { return max(len(p.Start)-1, 0) }

func (p Pattern) column(j int) []int32 { return p.Rows[p.Start[j]:p.Start[j+1]] }

// graph returns the neighbours of each index, once each and without the index itself.
func (p Pattern) graph() [][]int32 {
	n := p.order()
	room := make([]int, n)
	for j := range n {
		room[j] += len(p.column(j))
		for _, i := range p.column(j) {
			room[i]++
		}
	}
	neighbours := carve[int32](room)
	for j := range int32(n) {
		for _, i := range p.column(int(j)) {
			neighbours[i], neighbours[j] = append(neighbours[i], j), append(neighbours[j], i)
		}
	}
	seenBy := filled(n, none)
	for j := range int32(n) {
		seenBy[j] = j
		kept := neighbours[j][:0]
		for _, i := range neighbours[j] {
			if seenBy[i] != j {
				seenBy[i], kept = j, append(kept, i)
			}
		}
		neighbours[j] = kept
	}
	return neighbours
}

// carve returns empty lists with the given capacities, in one allocation.
func carve[E any](room []int) [][]E {
	total := 0
	for _, r := range room {
		total += r
	}
	store, lists := make([]E, total), make([][]E, len(room))
	for i, r := range room {
		lists[i], store = store[:0:r], store[r:]
	}
	return lists
}

func filled(n int, v int32) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = v
	}
	return s
}

func inverse(permutation []int32) []int32 {
	inv := make([]int32, len(permutation))
	for i, v := range permutation {
		inv[v] = int32(i)
	}
	return inv
}
