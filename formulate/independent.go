package formulate

import (
	"context"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/model"
)

// separateIndependentSets offers, for k = 2 and independent sets I, the rows
//
//	sum of x over I - sum over r of max(0, |N(r) in I| - 1) x_r <= 1
//
// They hold because the common neighbours in a 2-club must join its members of I
// into one piece. One set grows from each vertex in the point's support, always
// by the vertex that raises the left side most.
func separateIndependentSets(ctx context.Context, g *graph.Graph, value []float64, offer func(model.Row) bool) {
	gain := make([]float64, g.N()) // of adding a vertex to I
	beside := make([]int, g.N())   // |N(r) in I|
	var free []graph.Vertex        // may still join I
	for first := range graph.Vertex(g.N()) {
		if value[first] <= minViolation || ctx.Err() != nil {
			continue
		}
		copy(gain, value)
		clear(beside)
		free = append(free[:0], g.Vertices()...)
		var set []graph.Vertex
		for v := first; v >= 0; {
			set = append(set, v)
			for _, r := range g.Neighbours(v) {
				if beside[r]++; beside[r] == 1 && value[r] > 0 {
					for _, u := range g.Neighbours(r) {
						gain[u] -= value[r]
					}
				}
			}
			next, left := graph.Vertex(-1), free[:0]
			for _, u := range free {
				if u != v && beside[u] == 0 && gain[u] > minViolation {
					if left = append(left, u); next < 0 || gain[u] > gain[next] {
						next = u
					}
				}
			}
			v, free = next, left
		}
		row := sum(set, model.AtMost, 1)
		for r, count := range beside {
			if count > 1 {
				row.Terms = append(row.Terms, model.Term{Var: model.Var(r), Coef: float64(1 - count)})
			}
		}
		offer(row)
	}
}
