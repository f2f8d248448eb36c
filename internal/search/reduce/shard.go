package reduce

import (
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/problem"
)

// A Shard is share Index, from 1, of Count. The zero value is the whole problem.
type Shard struct{ Index, Count int }

// A scheme is a rule that gives each club to one shard. Results store its number,
// so a change to the order or to the shares needs a new one.
const (
	// byVertex deals the clubs by their first vertex in the order.
	byVertex = 1
	// byPair deals them by their first two. In a small hard graph, a few vertices
	// have nearly all the work, and so would a few shards.
	byPair = 2
)

// Graphs in this range of sizes are dealt by pair. Smaller ones need no shards,
// and larger ones have too many pairs.
const (
	minDealtByPair = 65
	maxDealtByPair = 512
)

// Scheme returns the number of the rule by which the problem's shards are dealt.
func Scheme(p *problem.Problem) int {
	if n := p.Graph().N(); minDealtByPair <= n && n <= maxDealtByPair {
		return byPair
	}
	return byVertex
}

// Restrict makes Split give only the shard's subproblems of p, whose core c is.
// Call it before Peel: shards cover a problem only if they agree on the order, so
// that must depend on the problem alone and never on an incumbent.
func (c *Core) Restrict(p *problem.Problem, shard Shard) {
	c.shard, c.scheme, c.rank = shard, Scheme(p), c.walks(context.Background())
}

// ShardOrder returns the order by which the shards are dealt, in original numbers.
func (c *Core) ShardOrder() []graph.Vertex { return c.Originals(c.byRank(c.rank)) }

// Unsharded returns a copy of the core that has all the subproblems again.
func (c *Core) Unsharded() *Core {
	whole := c.Copy()
	whole.shard, whole.scheme, whole.rank = Shard{}, 0, nil
	return whole
}

// mayOwn reports whether the shard has any of the clubs whose first vertex is v.
func (c *Core) mayOwn(v graph.Vertex) bool {
	return c.scheme != byVertex || int(c.Origin[v])%c.shard.Count == c.shard.Index-1
}

// ownsPair reports whether the shard has the clubs that begin with v and then u.
func (c *Core) ownsPair(v, u graph.Vertex) bool {
	const golden = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio, which scatters near numbers
	const half = 32
	key := uint64(c.Origin[v])<<half | uint64(c.Origin[u])
	key *= golden
	key = (key ^ key>>half) * golden
	return int(key>>half)%c.shard.Count == c.shard.Index-1
}

// pairs returns the shard's parts of a subproblem that are worth more than floor, the first
// to be searched last. The centre alone is too small a part to deal, so every shard has it.
func (s *Splitter) pairs(sub Subproblem, floor int) (parts []Subproblem) {
	c, inside := s.core, marks(s.core.Graph.N(), sub.Vertices)
	order := slices.DeleteFunc(slices.Clone(s.later), func(u graph.Vertex) bool { return !inside[u] })
	matters := func(vertices []graph.Vertex) bool { return c.Worth(vertices) > floor && c.holdsRequired(vertices) }
	s.Journal.Enter(sub.Case)
	defer s.Journal.Enter(0)
	for i, second := range order {
		switch vertices := append([]graph.Vertex{sub.Centre}, order[i:]...); {
		case !matters(vertices):
			s.Journal.Delete(second)
		case c.ownsPair(sub.Centre, second):
			parts = append(parts, Subproblem{vertices, including(sub.Kept, second), sub.Centre, s.Journal.Fork(second)})
		default:
			s.Journal.Leave(sub.Centre, second)
		}
	}
	if sub.Vertices = []graph.Vertex{sub.Centre}; matters(sub.Vertices) {
		parts = append(parts, sub)
	} else {
		s.Journal.Close()
	}
	slices.Reverse(parts)
	return parts
}

// including returns a copy of set that has v.
func including(set []graph.Vertex, v graph.Vertex) []graph.Vertex {
	if slices.Contains(set, v) {
		return slices.Clone(set)
	}
	return append(slices.Clone(set), v)
}
