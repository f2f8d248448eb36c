package fractional

import (
	"cmp"
	"math"
	"slices"

	"github.com/kclub/kclub/graph"
)

// Favoured returns the graph's vertices whose parts are above a fraction, the greatest first.
func (s *Solver) Favoured(above float64) (vertices []graph.Vertex) {
	order := slices.Collect(s.node.Alive.All())
	order = slices.DeleteFunc(order, func(v int) bool { return float64(s.point[v]) <= above*one })
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(s.point[v], s.point[u]) })
	for _, v := range order {
		vertices = append(vertices, s.node.Subgraph.Vertices[v])
	}
	return vertices
}

// Contested appends up to count vertices to branch on, the best first. Keeping one costs the
// point all that is far from it. Deleting it costs its own part, which counts for more if it
// is a connector.
func (s *Solver) Contested(chosen []int32, count int) []int32 {
	const workPerLook = 4
	support, stakes := s.hopeful, s.stakes()
	clear(support)
	for v := range s.node.Alive.All() {
		if s.point[v] > 0 {
			support.Add(v)
		}
	}
	var contested []int32
	scores := make([]float64, len(stakes))
	for v := range support.All() {
		s.fitting.Without(support, s.node.Near.Row(v))
		ifKept := 0.0
		for u := range s.fitting.All() {
			ifKept += float64(s.gains[u] * int(s.point[u]))
			s.Work += workPerLook
		}
		if ifKept > 0 && !s.node.Kept.Has(v) {
			// The root favours children that close soon, as there will be many of them.
			scores[v] = ifKept * math.Cbrt(float64(stakes[v])*float64(s.point[v]))
			contested = append(contested, int32(v))
		}
	}
	slices.SortFunc(contested, func(u, v int32) int { return cmp.Compare(scores[v], scores[u]) })
	return append(chosen, contested[:min(count, len(contested))]...)
}

// stakes returns how much rests on each vertex: its gain, and the shares of the rows that it
// is a connector of.
func (s *Solver) stakes() []int {
	const least = one / 4 // so that a vertex of no weight has a stake too
	stakes := make([]int, len(s.gains))
	for v, gain := range s.gains {
		stakes[v] = least + gain
	}
	for entries, share := range s.Rows() {
		for _, e := range entries {
			if e.IsConnector() {
				stakes[e.Vertex()] += s.Tuned.StakePerToll * share
			}
		}
	}
	return stakes
}
