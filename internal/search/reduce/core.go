// Package reduce shrinks a problem, in O(n + m) memory: it peels off vertices
// that are in no club above a given value, and splits what is left into one
// subproblem a vertex.
//
// Clubs are not hereditary, so the only fact used here is that a club lies
// among the partners of each of its members, in any subgraph that holds it.
package reduce

import (
	"math"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/tuning"
	"github.com/kclub/kclub/problem"
)

// A Core is what is left of a problem. Its vertices are numbered from 0, in
// their original order.
type Core struct {
	// Problem is the problem on what is left. It excludes no vertex.
	Problem  *problem.Problem
	Graph    *graph.Graph   // of Problem
	Required []graph.Vertex // of Problem
	K        int            // the Hops of Problem, cut down where that is far above any distance
	Origin   []graph.Vertex // each vertex's number in the original graph
	Steps    []Step

	// Swept is the work that sweeps have taken, in the units of ballmatrix.Balls.
	Swept int

	// Tuned has the numbers that steer the reduction, and every search of the core.
	Tuned *tuning.Table
	// Threads is how many goroutines peel.
	Threads int
	// Witness, if not nil, is told why the core shrinks.
	Witness Witness

	shard   Shard
	scheme  int      // of the shard; 0 without one
	rank    []uint64 // the order of a sharded problem
	peeled  int      // the floor of the last Peel
	trimmed int      // and of the last Trim
}

// A Witness records a reduction for a proof, in original numbers.
type Witness interface {
	// Deleted gets vertices whose removal is justified by those before.
	Deleted([]graph.Vertex)
	// Coloured gets the far sets that justify the next removals, and nil after those.
	Coloured([][]graph.Vertex)
}

const neverPeeled = math.MinInt

// A Rule is a reason to remove vertices.
type Rule string

// The rules.
const (
	Excluded        Rule = "excluded"
	FarFromRequired Rule = "far_from_required"
	FewWalks        Rule = "walk_count" // too few walks of up to k edges start here
	SmallBall       Rule = "ball_size"
	NoMember        Rule = "no_member"         // a rule of the problem bars it
	Searched        Rule = "checkpoint"        // an earlier run has ruled it out
	FewPartners     Rule = "partners"          // the same for its partners under a rule
	FewFarSets      Rule = "far_sets"          // the ball meets too few sets of vertices that are pairwise far
	Settled         Rule = "settled_component" // it is a club or a tree, so its best club is known
)

// A Step is how many vertices a rule has removed.
type Step struct {
	Rule    Rule
	Removed int
}

// New returns the core of p without its excluded vertices.
func New(p *problem.Problem) *Core {
	g := p.Graph()
	c := &Core{K: min(p.Hops(), g.N()+2), Origin: g.Vertices(), Tuned: tuning.Usual(), Threads: 1, peeled: neverPeeled, trimmed: neverPeeled}
	c.pose(p)
	c.remove(Excluded, p.Excluded())
	return c
}

func (c *Core) pose(p *problem.Problem) {
	c.Problem, c.Graph, c.Required = p, p.Graph(), p.Required()
}

// Copy returns a core that can be peeled apart from c, and that reports to nobody.
func (c *Core) Copy() *Core {
	apart := *c
	apart.Steps, apart.rank, apart.Witness = slices.Clone(c.Steps), slices.Clone(c.rank), nil
	return &apart
}

// Part returns a subproblem as a problem of its own. Its Origin, too, is in the
// original graph.
func (c *Core) Part(sub Subproblem) *Core {
	vertices := slices.Sorted(slices.Values(sub.Vertices))
	part := &Core{K: c.K, Origin: c.Originals(vertices), Tuned: c.Tuned, Threads: 1, peeled: neverPeeled, trimmed: neverPeeled}
	kept, _ := part.Locate(c.Originals(sub.Kept))
	p, _ := c.Problem.Induced(vertices).With(kept, nil) // they are in range, and none is excluded
	part.pose(p)
	return part
}

// Joined returns the part of c that has all that is left in a reduction of it,
// and the given original vertices.
func (c *Core) Joined(reduced *Core, originals []graph.Vertex) *Core {
	vertices, _ := c.Locate(slices.Concat(reduced.Origin, originals, c.Originals(c.Required)))
	slices.Sort(vertices)
	return c.Part(Subproblem{Vertices: slices.Compact(vertices), Kept: c.Required})
}

// Keep removes all but the required vertices and the given original ones.
func (c *Core) Keep(originals []graph.Vertex) {
	kept, _ := c.Locate(originals)
	keep := marks(c.Graph.N(), append(kept, c.Required...))
	c.remove(Searched, slices.DeleteFunc(c.Graph.Vertices(), func(v graph.Vertex) bool { return keep[v] }))
}

// Originals returns the original numbers of vertices of the core.
func (c *Core) Originals(set []graph.Vertex) []graph.Vertex {
	originals := make([]graph.Vertex, len(set))
	for i, v := range set {
		originals[i] = c.Origin[v]
	}
	return originals
}

// Locate returns the core's numbers for those original vertices that it still
// has, and whether it has them all.
func (c *Core) Locate(originals []graph.Vertex) (set []graph.Vertex, all bool) {
	for _, original := range originals {
		if v, found := slices.BinarySearch(c.Origin, original); found {
			set = append(set, graph.Vertex(v))
		}
	}
	return set, len(set) == len(originals)
}

// Worth returns a bound on the clubs in set, of which the
// empty set has none.
func (c *Core) Worth(set []graph.Vertex) int {
	if len(set) == 0 {
		return c.Problem.NoClub()
	}
	return partners.Worth(c.Problem, set)
}

// remove deletes vertices, and everything if one of them is required.
func (c *Core) remove(rule Rule, vertices []graph.Vertex) {
	if len(vertices) == 0 {
		return
	}
	if c.Witness != nil {
		c.Witness.Deleted(c.Originals(vertices))
	}
	gone := marks(c.Graph.N(), vertices)
	isGone := func(v graph.Vertex) bool { return gone[v] }
	var left []graph.Vertex
	if !slices.ContainsFunc(c.Required, isGone) {
		left = slices.DeleteFunc(c.Graph.Vertices(), isGone)
	}
	c.count(rule, c.Graph.N()-len(left))

	c.Origin = c.Originals(left)
	c.pose(c.Problem.Induced(left))
	if c.rank != nil {
		for i, v := range left {
			c.rank[i] = c.rank[v]
		}
	}
}

// count adds to what a rule has removed.
func (c *Core) count(rule Rule, removed int) {
	for i := range c.Steps {
		if c.Steps[i].Rule == rule {
			c.Steps[i].Removed += removed
			return
		}
	}
	c.Steps = append(c.Steps, Step{rule, removed})
}

func marks(n int, set []graph.Vertex) []bool {
	in := make([]bool, n)
	for _, v := range set {
		in[v] = true
	}
	return in
}
