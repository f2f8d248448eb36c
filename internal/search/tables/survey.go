package tables

import (
	"context"

	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
)

// Survey fills near with rough rows for a whole subgraph, at a small part of the cost and
// the memory of Move. Row v has each vertex that is within k-1 of enough neighbours of v.
// It needs k of at least 2, and reports false if ctx ended first.
func (r *Paths) Survey(ctx context.Context, sweeper *ballmatrix.Sweeper, sub *ballmatrix.Subgraph, k int, near *bitset.Matrix) bool {
	const mostCounted = 8 // more would cost much, and rule out little more
	n := sub.N()
	near.Reshape(n, n)
	atLeast, lanes := make([]bitset.Lane, min(r.needs.Paths, mostCounted)), make([]bitset.Lane, n)
	for first := 0; first < n; first += bitset.LaneSize {
		reached := sweeper.Sweep(ctx, sub, k-1, first, nil)
		if reached == nil {
			return false
		}
		for v := range lanes {
			clear(atLeast)
			bitset.Assign(atLeast, reached, 0, sub.Neighbours(v))
			lanes[v] = atLeast[len(atLeast)-1]
		}
		sweeper.Work += len(atLeast) * sub.StepWork()
		near.SetLanes(first, lanes)
	}
	if r.needs.EdgeIsEnough {
		for v := range n {
			for _, u := range sub.Neighbourhood(v) {
				near.Row(v).Add(int(u))
			}
		}
	}
	return true
}
