package formulate

import (
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/model"
)

// chain is model (1)-(6) of Bourjolly, Laporte and Pesant (2002): a binary y_t
// for each simple path t of at most k edges between a pair. Paths between
// adjacent vertices are left out, as no pair's row would use them.
func chain(b *builder) {
	var chains []model.Var
	simple := func(t []graph.Vertex, next graph.Vertex) bool { return !slices.Contains(t, next) }
	t := make([]graph.Vertex, 0, b.k+1)
	for i, j := range b.pairs() { // (4)
		chains = chains[:0]
		b.walk(append(t, j), i, simple, func(t []graph.Vertex) {
			y := b.variable()
			for _, r := range t {
				b.atMost(y, x(r)) // (3)
			}
			chains = append(chains, y)
		})
		b.link(i, j, chains) // (2)
	}
}

// countChains walks only k-1 edges from each i, and looks the last one up.
func countChains(b *builder) (total int, exact bool) {
	const budget = 20_000_000
	onPath, isEnd := make([]bool, b.g.N()), make([]bool, b.g.N())
	endsBeside := make([]int, b.g.N()) // how many neighbours are ends, and not on the path
	var extend func(u graph.Vertex, left int)
	extend = func(u graph.Vertex, left int) {
		total += endsBeside[u]
		if b.steps += b.g.Degree(u); left == 1 || b.steps > budget {
			return
		}
		enter := func(on bool, change int) {
			if onPath[u] = on; isEnd[u] {
				for _, w := range b.g.Neighbours(u) {
					endsBeside[w] += change
				}
			}
		}
		enter(true, -1)
		for _, w := range b.g.Neighbours(u) {
			switch {
			case onPath[w]:
			case left == 2:
				total += endsBeside[w]
			default:
				extend(w, left-1)
			}
		}
		enter(false, 1)
	}
	for i := graph.Vertex(0); int(i) < b.g.N() && b.steps <= budget; i++ {
		b.fromI.Ball(1, i)
		clear(endsBeside)
		for j := range graph.Vertex(b.g.N()) {
			if isEnd[j] = j > i && b.distance(j) > 1; isEnd[j] && b.k > 1 {
				for _, w := range b.g.Neighbours(j) {
					endsBeside[w]++
				}
			}
		}
		b.steps += b.g.M() / 8
		extend(i, b.k)
	}
	return total, b.steps <= budget
}
