package formulate

import (
	"encoding/binary"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/model"
)

// path is the path-like model, after Salemi and Buchanan (2020):
//
//	x_i + x_j - 1 <= sum of y_C over the interiors C of the chordless i-j paths
//	y_C <= x_r for each r in C
//
// Pairs share the y of equal interiors, and an interior {r} uses x_r itself.
func path(b *builder) {
	var (
		interiors []model.Var
		key       []byte
		known     = map[string]model.Var{}
	)
	// An interior is itself a chordless path, so its two directions are the only
	// orders in which it can turn up.
	variable := func(c []graph.Vertex) model.Var {
		key = key[:0]
		for p := range c {
			if c[0] > c[len(c)-1] {
				p = len(c) - 1 - p
			}
			key = binary.AppendUvarint(key, uint64(c[p]))
		}
		y, seen := known[string(key)]
		if !seen {
			y = b.variable()
			known[string(key)] = y
			for _, r := range c {
				b.atMost(y, x(r))
			}
		}
		return y
	}
	chordless := func(t []graph.Vertex, next graph.Vertex) bool {
		if b.distance(t[len(t)-1]) == 1 { // beside i: only i may follow
			return b.distance(next) == 0
		}
		return !slices.ContainsFunc(t[:len(t)-1], func(u graph.Vertex) bool { return u == next || b.g.Adjacent(u, next) })
	}
	t := make([]graph.Vertex, 0, b.k+1)
	for i, j := range b.pairs() {
		interiors = interiors[:0]
		b.walk(append(t, j), i, chordless, func(t []graph.Vertex) {
			if c := t[1 : len(t)-1]; len(c) == 1 {
				interiors = append(interiors, x(c[0]))
			} else {
				interiors = append(interiors, variable(c))
			}
		})
		b.link(i, j, interiors)
	}
}
