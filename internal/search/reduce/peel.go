package reduce

import (
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/partners"
)

// Searches profit at once from what they condemn, so sweeps must look this many times quicker.
const sweepMargin = 2

// Peel removes vertices that are in no club worth more than floor: those whose
// partners are worth no more, and again in what is left. Every club is a plain one, so
// balls come first, which cost less than the partners under a rule.
//
// It spares the given original vertices, which should be the best club: their
// partners are the dearest to count, and are never below floor. On a large core
// it stops once a round gains little, since subproblems then do the same for less.
func (c *Core) Peel(ctx context.Context, floor int, spare []graph.Vertex) {
	if floor <= c.peeled {
		return
	}
	c.Trim(ctx, floor, spare)
	c.peeled = floor
	c.repeat(ctx, SmallBall, floor, spare)
	if len(c.Problem.Rules()) > 0 || c.Problem.Weighted() {
		c.repeat(ctx, FewPartners, floor, spare)
	}
	c.barNonMembers(ctx)
}

// Trim is the first part of Peel, which takes linear time: it counts walks.
func (c *Core) Trim(ctx context.Context, floor int, spare []graph.Vertex) {
	if floor > c.trimmed {
		c.trimmed = floor
		c.barNonMembers(ctx)
		c.repeat(ctx, FewWalks, floor, spare)
	}
}

// repeat applies a rule for as long as it pays.
func (c *Core) repeat(ctx context.Context, rule Rule, floor int, spare []graph.Vertex) {
	for ctx.Err() == nil {
		tested, removed := c.round(ctx, rule, floor, spare)
		costly := rule == FewWalks || tested > c.Tuned.CheapRound
		if removed == 0 || costly && removed < tested/c.Tuned.TestedPerRemoval {
			return
		}
	}
}

// round tests each vertex once by a rule.
func (c *Core) round(ctx context.Context, rule Rule, floor int, spare []graph.Vertex) (tested, removed int) {
	c.confine()
	spared, _ := c.Locate(spare)
	skip := marks(c.Graph.N(), spared)
	candidates := slices.DeleteFunc(c.Graph.Vertices(), func(v graph.Vertex) bool { return skip[v] })
	tested = len(candidates)

	var hopeless []graph.Vertex
	sweeping := c.sweepingPays(tested/sweepMargin, floor)
	switch {
	case rule == FewWalks:
		bounds := c.ballValues(ctx)
		hopeless = slices.DeleteFunc(candidates, func(v graph.Vertex) bool { return int(bounds[v]) > floor })
	case rule == SmallBall && sweeping:
		worths := c.worthMet(ctx, nil, c.Graph.N())
		hopeless = slices.DeleteFunc(candidates, func(v graph.Vertex) bool { return worths[v] > floor })
	case rule == SmallBall && !c.Problem.Weighted():
		hopeless = c.smallBalls(ctx, candidates, floor)
	case rule == SmallBall: // a search cannot stop early, so it may as well be for partners
	case sweeping && c.Graph.N() <= c.Tuned.MostVertices, c.Problem.Paths(false) > 1 && c.Graph.N() <= c.Tuned.LargestSurveyed:
		hopeless = c.surveyed(ctx, candidates, floor)
	default:
		hopeless = c.poorlyPartnered(ctx, candidates, floor)
	}
	if ctx.Err() != nil {
		return tested, 0
	}
	c.remove(rule, hopeless)
	return tested, len(hopeless)
}

// barNonMembers removes what a rule keeps out of every club, and again in what is left.
func (c *Core) barNonMembers(ctx context.Context) {
	for n := 0; n != c.Graph.N() && ctx.Err() == nil; {
		n = c.Graph.N()
		c.remove(NoMember, partners.NonMembers(c.Problem))
	}
}

// confine removes what is no partner of a required vertex.
func (c *Core) confine() {
	if len(c.Required) == 0 {
		return
	}
	near, finder := make([]int, c.Graph.N()), partners.NewFinder(c.Problem)
	for _, r := range c.Required {
		for _, v := range finder.Candidates(r) {
			near[v]++
		}
	}
	far := slices.DeleteFunc(c.Graph.Vertices(), func(v graph.Vertex) bool { return near[v] == len(c.Required) })
	c.remove(FarFromRequired, far)
}

// surveyed is poorlyPartnered for a core that fits a matrix, where partners are many or dear to find.
func (c *Core) surveyed(ctx context.Context, candidates []graph.Vertex, floor int) []graph.Vertex {
	var (
		whole    ballmatrix.Subgraph
		surveyor partners.Surveyor
		scales   partners.Scales
		near     bitset.Matrix
	)
	surveyor.LargestTable = c.Tuned.LargestSurveyed
	whole.Load(c.Graph, c.Graph.Vertices())
	if !surveyor.Survey(ctx, c.Problem, &whole, &near) {
		return nil
	}
	c.Swept += surveyor.Work
	scales.Weigh(c.Problem.Weight, whole.Vertices)
	n, all := whole.N(), bitset.New(whole.N())
	all.Fill(n)
	worth := scales.Worth(all)
	return slices.DeleteFunc(candidates, func(v graph.Vertex) bool {
		_, far := scales.Far(near.Row(int(v)), all, n, worth)
		return worth-far > floor
	})
}

// poorlyPartnered returns the candidates whose partners are worth at most floor.
// Each thread counts without the vertices that it has already condemned.
func (c *Core) poorlyPartnered(ctx context.Context, candidates []graph.Vertex, floor int) []graph.Vertex {
	threads := c.threadsFor(len(candidates) * c.sizeOf(floor))
	condemned := make([][]graph.Vertex, threads)
	inParallel(threads, func(thread int) {
		finder := partners.NewFinder(c.Problem)
		for i := thread; i < len(candidates) && ctx.Err() == nil; i += threads {
			if v := candidates[i]; !finder.Exceeds(floor, v) {
				finder.Block(v)
				condemned[thread] = append(condemned[thread], v)
			}
		}
	})
	return slices.Concat(condemned...)
}
