package reduce

import (
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/incumbent"
	"github.com/kclub/kclub/internal/search/partners"
)

// Settle gives best the best club of each component that needs no search: one
// that is a club, or a tree. It then removes those components, unless a proof is
// being written. It does nothing under a rule, or where a part of a club may be better.
func (c *Core) Settle(ctx context.Context, best *incumbent.Best) {
	if len(c.Problem.Rules()) > 0 || !partners.MoreIsBetter(c.Problem) || ctx.Err() != nil {
		return
	}
	var settled []graph.Vertex
	bfs := graph.NewBFS(c.Graph)
	for _, component := range c.Graph.Components() {
		if ctx.Err() != nil {
			return
		}
		if c.Worth(component) <= best.Value() || !c.holdsRequired(component) {
			continue
		}
		club := c.candidate(ctx, bfs, component)
		if club == nil {
			continue
		}
		best.Try(c.Originals(club))
		if c.Worth(club) <= best.Value() {
			settled = append(settled, component...)
		}
	}
	if c.Witness == nil {
		c.remove(Settled, settled)
	}
}

// candidate returns a set that is worth as much as any club in a component, and
// that is likely to be one. It returns nil if it knows of none.
func (c *Core) candidate(ctx context.Context, bfs *graph.BFS, component []graph.Vertex) []graph.Vertex {
	const probes = 2 // a remote vertex, and what is farthest from it, expose most long components
	remote, short := component[len(component)-1], true
	for i := 0; i < probes && short; i++ {
		ball := bfs.Ball(c.K, remote)
		remote, short = ball[len(ball)-1], len(ball) == len(component)
	}
	if short {
		return component
	}
	ends := 0
	for _, v := range component {
		ends += c.Graph.Degree(v)
	}
	if ends/2 == len(component)-1 {
		return c.bestInTree(ctx, slices.Sorted(slices.Values(component)))
	}
	return nil
}
