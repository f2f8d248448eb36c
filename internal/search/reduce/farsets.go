package reduce

import (
	"context"
	"math"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
)

// Thin goes on where peeling has left a huge core with large balls. It returns a value
// that no club above floor exceeds.
func (c *Core) Thin(ctx context.Context, floor int) (bound int) {
	bound = math.MaxInt
	for n := c.Graph.N(); n > max(c.Tuned.RoomyCore, 2*c.sizeOf(floor)) && c.sweepingPays(n, floor); n = c.Graph.N() {
		bound = min(bound, c.FilterByFarSets(ctx, floor))
		if n-c.Graph.N() < max(1, n/c.Tuned.TestedPerRemoval) {
			break
		}
	}
	return bound
}

// FilterByFarSets splits a core into sets whose members are pairwise far, with no matrix.
// A club has at most one vertex of each, so it returns the total of their greatest gains as a
// bound, and removes each vertex whose ball meets too little of that to exceed floor.
func (c *Core) FilterByFarSets(ctx context.Context, floor int) (bound int) {
	group, groups := c.farSets(ctx)
	if ctx.Err() != nil {
		return math.MaxInt
	}
	for _, share := range c.shares(group, groups) {
		bound += share
	}
	if c.Witness != nil {
		sets := make([][]graph.Vertex, groups)
		for v, set := range group {
			sets[set] = append(sets[set], c.Origin[v])
		}
		c.Witness.Coloured(sets)
		defer c.Witness.Coloured(nil)
	}
	for {
		met := c.worthMet(ctx, group, groups)
		if ctx.Err() != nil {
			return bound
		}
		var hopeless []graph.Vertex
		left := group[:0]
		for v, count := range met {
			if count <= floor {
				hopeless = append(hopeless, graph.Vertex(v))
			} else {
				left = append(left, group[v])
			}
		}
		c.remove(FewFarSets, hopeless)
		group = left
		const testedPerCheapRemoval = 50 // a count costs a small part of a colouring
		if len(hopeless) <= len(met)/testedPerCheapRemoval || c.Graph.N() == 0 {
			return bound
		}
	}
}

const uncoloured = -1

// A colourer grows a lane of far sets on each thread. A sweep shows who is far from
// all of a set, and each set then takes the most central such vertex.
type colourer struct {
	k        int
	subgraph ballmatrix.Subgraph // the most central vertices first
	sweepers []ballmatrix.Sweeper
	group    []int32
	left     []int32 // the uncoloured vertices, ascending
}

// farSets returns the far set of each vertex, and their number. They mean nothing if ctx ends.
func (c *Core) farSets(ctx context.Context) (group []int32, groups int) {
	n := c.Graph.N()
	s := colourer{k: c.K, sweepers: make([]ballmatrix.Sweeper, c.Threads), group: slices.Repeat([]int32{uncoloured}, n)}
	s.subgraph.Load(c.Graph, c.Central(ctx, nil))
	for v := range int32(n) {
		s.left = append(s.left, v)
	}
	for len(s.left) > 0 && ctx.Err() == nil {
		const leastPerSet = 4 // the last vertices must not all become sets of their own
		seeds := min(len(s.sweepers)*bitset.LaneSize, 1+len(s.left)/leastPerSet)
		for i, v := range s.left[:seeds] {
			s.group[v] = int32(groups + i)
		}
		s.left = s.left[seeds:]
		const seedsPerGrowth = 16 // once fewer grow, a sweep is better spent on new sets
		for grown := seeds; grown > seeds/seedsPerGrowth; {
			grown = s.grow(ctx, groups, groups+seeds)
		}
		groups += seeds
	}
	for _, sweeper := range s.sweepers {
		c.Swept += sweeper.Work
	}
	group = make([]int32, n)
	for v, original := range s.subgraph.Vertices {
		group[original] = s.group[v]
	}
	return group, groups
}

// grow adds a vertex to each of the sets from first to end that can take one, and
// returns how many did.
func (s *colourer) grow(ctx context.Context, first, end int) (grown int) {
	reached := make([][]bitset.Lane, 1+(end-first-1)/bitset.LaneSize)
	inParallel(len(reached), func(i int) {
		reached[i] = s.sweepers[i].Sweep(ctx, &s.subgraph, s.k, first+i*bitset.LaneSize, s.group)
	})
	if ctx.Err() != nil {
		return 0
	}
	for i, lanes := range reached {
		start := first + i*bitset.LaneSize
		wanting, fitting := bitset.New(bitset.LaneSize), bitset.New(bitset.LaneSize)
		wanting.Fill(min(bitset.LaneSize, end-start))
		s.left = slices.DeleteFunc(s.left, func(v int32) bool {
			set := fitting.Without(wanting, lanes[v][:])
			if set < 0 {
				return false
			}
			wanting.Remove(set)
			s.group[v] = int32(start + set)
			grown++
			return true
		})
	}
	return grown
}
