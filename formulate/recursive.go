package formulate

import (
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/model"
)

// recursive is the compact model, after Veremyev and Boginski (2012). The
// continuous u(i,j,l) can be 1 when a walk of l edges leads from i to j inside
// the club:
//
//	x_i + x_j - 1 <= sum of u(i,j,l) for l = 2..k
//	u(i,j,l) <= x_j
//	u(i,j,l) <= sum of u(i,r,l-1) over the neighbours r of j
//	u(i,r,1) is x_r for a neighbour r of i, else 0
//
// A u that must be 0, or that no pair's row depends on, is left out, and
// walks do not pass through i.
func recursive(b *builder) {
	const zero model.Var = -1
	type walkEnd struct {
		j graph.Vertex
		l int
	}
	made := map[walkEnd]model.Var{} // for the current i
	var u func(j graph.Vertex, l int) model.Var
	u = func(j graph.Vertex, l int) model.Var {
		switch d := b.distance(j); {
		case d == 1 && l == 1:
			return x(j)
		case d == 0 || d > l || !b.step():
			return zero
		}
		y, seen := made[walkEnd{j, l}]
		if seen {
			return y
		}
		var before []model.Var
		for _, r := range b.g.Neighbours(j) {
			if v := u(r, l-1); v != zero {
				before = append(before, v)
			}
		}
		if y = zero; before != nil {
			y = b.variable()
			b.atMost(y, x(j))
			b.atMost(y, before...)
		}
		made[walkEnd{j, l}] = y
		return y
	}
	source := graph.Vertex(0)
	for i, j := range b.pairs() {
		if i != source {
			source = i
			clear(made)
		}
		var walks []model.Var
		for l := 2; l <= b.k; l++ {
			walks = append(walks, u(j, l))
		}
		b.link(i, j, slices.DeleteFunc(walks, func(v model.Var) bool { return v == zero }))
	}
}
