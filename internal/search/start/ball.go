package start

import (
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/reduce"
)

// Up to this k, the hubs have the largest balls, and a ball seldom fills a component.
const shortK = 4

// largestBall returns the largest ball of radius k/2 around a vertex, for even k,
// or of radius (k-1)/2 around an edge, for odd k. Any two of its vertices meet
// through the centre within k steps.
//
// As a part of [Best] it has a budget, and may then miss the largest.
func largestBall(ctx context.Context, p plain) ([]graph.Vertex, error) {
	s := ballSearch{plain: p, bfs: graph.NewBFS(p.g), atMost: reduce.BallBounds(ctx, p.g, p.k/2)}
	s.best = slices.Clone(s.bfs.Ball(p.k/2, Hub(p.g)))
	s.tryAround(ctx, Hub(p.g), 0)
	components := [][]graph.Vertex{p.g.Vertices()}
	if p.k > shortK {
		components = p.g.Components()
		largest := slices.MaxFunc(components, func(a, b []graph.Vertex) int { return len(a) - len(b) })
		s.tryAround(ctx, s.middle(ctx, largest), 0)
	}
	for _, component := range components {
		for _, u := range component {
			if len(s.best) >= len(component) {
				break
			}
			s.tryAround(ctx, u, u)
		}
	}
	return s.best, nil
}

type ballSearch struct {
	plain
	bfs    *graph.BFS
	atMost []uint64 // of each vertex's ball
	best   []graph.Vertex
	visits int
}

// tryAround tries u as the centre or, for odd k, its edges to the vertices from least on.
func (s *ballSearch) tryAround(ctx context.Context, u, least graph.Vertex) {
	if s.k%2 == 0 {
		s.try(ctx, s.atMost[u], u)
		return
	}
	shared := uint64(2) // both ends are in both balls
	if s.k == 1 {
		shared = 0
	}
	for _, v := range s.g.Neighbours(u) {
		if v >= least {
			s.try(ctx, s.atMost[u]+s.atMost[v]-shared, u, v)
		}
	}
}

func (s *ballSearch) try(ctx context.Context, bound uint64, centres ...graph.Vertex) {
	if bound <= uint64(len(s.best)) || s.spent(s.visits) || ctx.Err() != nil {
		return
	}
	ball := s.bfs.Ball(s.k/2, centres...)
	s.visits += len(ball)
	if len(ball) > len(s.best) {
		s.best = append(s.best[:0], ball...)
	}
}

// middle returns a vertex of a component that is near all its ends. In a long
// graph, that has a larger ball than the hubs have.
func (s *ballSearch) middle(ctx context.Context, component []graph.Vertex) graph.Vertex {
	const ends = 4 // enough for the corners of a grid
	middle := component[0]
	farthest := make([]int, s.g.N()) // the distance to the farthest end so far
	for i := 0; i < ends && ctx.Err() == nil; i++ {
		all := s.bfs.Ball(s.g.N(), middle)
		for _, v := range s.bfs.Ball(s.g.N(), all[len(all)-1]) {
			distance, _ := s.bfs.Distance(v)
			farthest[v] = max(farthest[v], distance)
		}
		middle = slices.MinFunc(component, func(u, v graph.Vertex) int { return farthest[u] - farthest[v] })
	}
	return middle
}
