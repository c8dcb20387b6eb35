package cholesky

// ordered is a graph under an order of elimination. Its methods speak of places in that order.
type ordered struct {
	neighbours   [][]int32
	order, place []int32
}

func newOrdered(neighbours [][]int32, order []int32) ordered {
	return ordered{neighbours, order, inverse(order)}
}

// eliminationTree returns the parent of each column of L: the first row below its diagonal that has an entry.
func (g ordered) eliminationTree() (parent []int32) {
	parent = filled(len(g.order), none)
	shortcut := filled(len(g.order), none) // towards the root of the tree so far
	for i := range int32(len(g.order)) {
		for _, neighbour := range g.neighbours[g.order[i]] {
			for j := g.place[neighbour]; j != none && j < i; {
				if shortcut[j] == none {
					parent[j] = i
				}
				shortcut[j], j = i, shortcut[j]
			}
		}
	}
	return parent
}

// subtreeSizes returns the number of descendants of each column, itself included.
func subtreeSizes(parent []int32) []int32 {
	size := filled(len(parent), 1)
	for j, p := range parent {
		if p != none {
			size[p] += size[j]
		}
	}
	return size
}

// postordered returns an order with the same fill in which every subtree is a run of columns.
func (g ordered) postordered() ordered {
	parent := g.eliminationTree()
	size, order := subtreeSizes(parent), make([]int32, len(parent))
	// From the roots down, each subtree takes the end of the room that its parent has left.
	roomEnd, forestEnd := make([]int32, len(parent)), int32(len(parent))
	for j := len(parent) - 1; j >= 0; j-- {
		end := &forestEnd
		if parent[j] != none {
			end = &roomEnd[parent[j]]
		}
		roomEnd[j] = *end - 1
		order[roomEnd[j]] = g.order[j]
		*end -= size[j]
	}
	return newOrdered(g.neighbours, order)
}

// columnCounts returns the number of entries in each column of L, for a postordered graph, without
// visiting them (Gilbert, Ng and Peyton).
//
// Row i of L is the union of the paths from its entries in A up to i. Marking each entry with +1, the
// common ancestor of successive entries with −1 and the parent of i with −1 makes the sum over the
// subtree of j equal to 1 where j is on those paths, and 0 elsewhere.
func (g ordered) columnCounts(parent []int32) []int32 {
	n := len(parent)
	count, previous := make([]int32, n), filled(n, none)
	finished := filled(n, none) // leads from a finished column towards its first unfinished ancestor
	mark := func(i, j int32) {
		count[j]++
		if previous[i] != none {
			count[root(finished, previous[i])]--
		}
		previous[i] = j
	}
	for j := range int32(n) {
		mark(j, j)
		for _, neighbour := range g.neighbours[g.order[j]] {
			if i := g.place[neighbour]; i > j {
				mark(i, j)
			}
		}
		if p := parent[j]; p != none {
			count[p] += count[j] - 1
			finished[j] = p
		}
	}
	return count
}

// root follows the links from j to their end, and shortens the path.
func root(link []int32, j int32) int32 {
	end := j
	for link[end] != none {
		end = link[end]
	}
	for j != end {
		link[j], j = end, link[j]
	}
	return end
}
