package formulate

import (
	"cmp"
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/model"
)

// farPairsOnly is the start of the cut-like model, after Salemi and Buchanan
// (2020):
//
//	x_i + x_j - 1 <= sum of x_r over S
//
// for every minimal set S whose removal puts i and j more than k apart. There
// are too many to list, so a separator finds those that a point violates.
func farPairsOnly(b *builder) {
	b.pairs()(func(_, _ graph.Vertex) bool { return true })
}

// rowsPerVertex caps a round: most further rows would cut off the same thing.
const rowsPerVertex = 12

// A separator finds the cut rows that a point violates.
type separator struct {
	g     *graph.Graph
	k     int
	value []float64

	fromI, fromJ *graph.BFS
	ballI        []graph.Vertex
	removed      []bool
	toI, toJ     []int // distances with the removed vertices as dead ends
	network      network
}

func newSeparator(g *graph.Graph, k int, value []float64) *separator {
	n := g.N()
	return &separator{
		g: g, k: k, value: value, fromI: graph.NewBFS(g), fromJ: graph.NewBFS(g),
		removed: make([]bool, n), toI: make([]int, n), toJ: make([]int, n),
	}
}

func (s *separator) separate(ctx context.Context, offer func(model.Row) bool) {
	// A pair that a path of whole vertices joins has no violated row.
	viaWhole, joined := graph.NewBFS(s.g), make([]bool, s.g.N())
	for v, value := range s.value {
		if value < 1-minViolation {
			viaWhole.Block(graph.Vertex(v))
		}
	}
	heaviest := s.heaviestFirst(s.g.Vertices())
	for place, i := range heaviest {
		if 2*s.value[i] <= 1+minViolation {
			return
		}
		clear(joined)
		for _, u := range s.g.Neighbours(i) {
			joined[u] = true
		}
		if s.k > 1 {
			for _, v := range viaWhole.Ball(s.k-2, s.g.Neighbours(i)...) {
				for _, u := range s.g.Neighbours(v) {
					joined[u] = true
				}
			}
		}
		s.ballI = s.fromI.Ball(s.k, i)
		found := 0
		for _, j := range heaviest[place+1:] {
			if s.value[i]+s.value[j] <= 1+minViolation || found == rowsPerVertex {
				break
			}
			if _, near := s.fromI.Distance(j); joined[j] || !near {
				continue
			}
			if ctx.Err() != nil {
				return
			}
			if row, ok := s.lightRow(i, j); ok && offer(row) {
				found++
			}
		}
	}
}

func (s *separator) heaviestFirst(set []graph.Vertex) []graph.Vertex {
	slices.SortStableFunc(set, func(u, v graph.Vertex) int { return cmp.Compare(s.value[v], s.value[u]) })
	return set
}

// lightRow returns the pair's row for a separator of little weight: the least
// possible for k <= 4 or an integer point. It may give up on one that it knows
// is not violated.
func (s *separator) lightRow(i, j graph.Vertex) (model.Row, bool) {
	var set []graph.Vertex
	if s.k <= 4 {
		var light bool
		if set, light = s.minimumCut(i, j, s.value[i]+s.value[j]-1-minViolation); !light {
			return model.Row{}, false
		}
	} else {
		set = slices.DeleteFunc(slices.Clone(s.ballI), func(v graph.Vertex) bool { return v == i || v == j })
	}
	row := sum([]graph.Vertex{i, j}, model.AtMost, 1)
	for _, r := range s.shrink(i, j, s.heaviestFirst(set)) {
		row.Terms = append(row.Terms, model.Term{Var: x(r), Coef: -1})
	}
	return row, true
}

// shrink makes a separator minimal. It puts each vertex back, in order, unless
// that would bring i and j within k.
func (s *separator) shrink(i, j graph.Vertex, set []graph.Vertex) (needed []graph.Vertex) {
	for _, r := range set {
		s.removed[r] = true
	}
	for v := range s.toI {
		s.toI[v], s.toJ[v] = s.k+1, s.k+1
	}
	s.toI[i], s.toJ[j] = 0, 0
	s.spread(s.toI, i)
	s.spread(s.toJ, j)
	for _, r := range set {
		if s.toI[r]+s.toJ[r] <= s.k {
			needed = append(needed, r)
			continue
		}
		s.removed[r] = false
		s.spread(s.toI, r)
		s.spread(s.toJ, r)
	}
	for _, r := range needed {
		s.removed[r] = false
	}
	return needed
}

// spread lowers the distances below k that a path through v improves.
func (s *separator) spread(dist []int, v graph.Vertex) {
	for queue := []graph.Vertex{v}; len(queue) > 0; queue = queue[1:] {
		d := dist[queue[0]] + 1
		if d >= s.k {
			return
		}
		for _, u := range s.g.Neighbours(queue[0]) {
			if d < dist[u] {
				if dist[u] = d; !s.removed[u] {
					queue = append(queue, u)
				}
			}
		}
	}
}
