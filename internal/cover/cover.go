// Package cover covers a graph with few k-clubs, or divides it into few.
//
// No club spans two components, so each is a problem of its own. It gets a lower
// bound from a far set, a partition from balls and annealing and, while a gap is
// left, a MIP for each count from the bound up.
package cover

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/kclub/kclub/backends"
	"github.com/kclub/kclub/graph"
)

// Options steer [Solve].
type Options struct {
	Partition bool            // the clubs must be disjoint
	Solver    backends.Solver // nil leaves any gap open
	// Progress, if not nil, gets the count and its lower bound whenever one improves.
	Progress func(count, bound int)
}

// A Cover is the best that was found.
type Cover struct {
	Clubs    [][]graph.Vertex
	Bound    int  // no cover has fewer clubs
	TooLarge bool // a gap was left because its model was past the limit
}

// A component is a connected problem, relabelled.
type component struct {
	g      *graph.Graph
	k      int
	origin []graph.Vertex

	clubs   [][]graph.Vertex
	anchors []graph.Vertex // pairwise far, so each is in a club of its own
	bound   int
}

func (c *component) open() bool { return c.bound < len(c.clubs) }

// Solve returns a cover even if ctx has ended, or the solver has failed.
func Solve(ctx context.Context, g *graph.Graph, k int, opt Options) (Cover, error) {
	var components []*component
	count, bound := 0, 0
	for _, vertices := range g.Components() {
		c := &component{g: g.Induced(vertices), k: min(k, len(vertices)), origin: vertices}
		c.begin(ctx)
		components, count, bound = append(components, c), count+len(c.clubs), bound+c.bound
	}
	slices.SortStableFunc(components, func(a, b *component) int { return cmp.Compare(a.g.N(), b.g.N()) })

	var cover Cover
	var err error
	// improve repeats a step on each component that is open, while it helps.
	improve := func(step func(*component) bool) {
		for _, c := range components {
			for more := true; more && c.open() && ctx.Err() == nil && err == nil; {
				if opt.Progress != nil {
					opt.Progress(count, bound)
				}
				count, bound = count-len(c.clubs), bound-c.bound
				more = step(c)
				count, bound = count+len(c.clubs), bound+c.bound
			}
		}
	}
	improve(func(c *component) bool { return c.widenAnchors(ctx) })
	improve(func(c *component) bool { return c.dissolveOne(ctx) })
	if opt.Solver != nil {
		improve(func(c *component) bool {
			if err = c.settleBound(ctx, opt); errors.Is(err, errTooLarge) {
				cover.TooLarge, err = true, nil
				return false
			}
			return true
		})
	}
	for _, c := range components {
		for _, club := range c.clubs {
			cover.Clubs = append(cover.Clubs, originals(c.origin, club))
		}
	}
	if cover.Bound = bound; ctx.Err() != nil {
		err = nil
	}
	return cover, err
}

func originals(origin, set []graph.Vertex) []graph.Vertex {
	mapped := make([]graph.Vertex, len(set))
	for i, v := range set {
		mapped[i] = origin[v]
	}
	return mapped
}
