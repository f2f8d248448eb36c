package reduce

import (
	"cmp"
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/partners"
)

// A Subproblem asks for the clubs among Vertices that hold all of Kept, in the
// numbering of the core.
type Subproblem struct {
	Vertices []graph.Vertex
	Kept     []graph.Vertex
	// Centre is the kept vertex whose candidates Vertices are, or NoCentre if
	// they are all that is left.
	Centre graph.Vertex
	Case   Case
}

// A Case names a subproblem in a journal. All that the splitter has left is case 0.
type Case int64

// A Journal records how a splitter divides the core, for a proof. Each step is about the case
// that was entered last, and takes the last vertex that it names out of that.
type Journal interface {
	Enter(Case)
	// Fork opens a case that keeps v.
	Fork(v graph.Vertex) Case
	// Delete says that v is in no club that matters.
	Delete(v graph.Vertex)
	// Leave says that the clubs which begin with these vertices belong to another shard.
	Leave(beginning ...graph.Vertex)
	// Close says that the case has no club that matters.
	Close()
}

type noJournal struct{}

func (noJournal) Enter(Case)             {}
func (noJournal) Fork(graph.Vertex) Case { return 0 }
func (noJournal) Delete(graph.Vertex)    {}
func (noJournal) Leave(...graph.Vertex)  {}
func (noJournal) Close()                 {}

// NoCentre is the Centre of the last subproblem, when that has all the rest.
const NoCentre graph.Vertex = -1

// Whole returns the core as one subproblem.
func (c *Core) Whole() Subproblem {
	return Subproblem{Vertices: c.Graph.Vertices(), Kept: c.Required, Centre: NoCentre}
}

// A Splitter orders the vertices from outlying to central. The subproblem of v
// keeps v, and has v's candidates for partners among the later vertices, so
// every club is in the subproblem of its first vertex.
type Splitter struct {
	// Journal records nothing, unless it is replaced before the first Next.
	Journal Journal
	// Work is what the splitter has done, in the units of ballmatrix.Balls.
	Work int

	core    *Core
	later   []graph.Vertex
	worth   int          // of later
	pending []Subproblem // parts of a subproblem that has left later; the last comes next
	finder  *partners.Finder
	whole   func(left, ball int) bool
}

// centrality ranks the vertices by their walks, with the required ones and those
// of club above all others.
func (c *Core) centrality(ctx context.Context, club []graph.Vertex) []uint64 {
	const top = 1 << 62 // above every count of walks
	rank := c.walks(ctx)
	for _, v := range slices.Concat(club, c.Required) {
		rank[v] |= top
	}
	return rank
}

// Central returns the vertices from the most central to the least, with the
// required ones and those of club first.
func (c *Core) Central(ctx context.Context, club []graph.Vertex) []graph.Vertex {
	rank, order := c.centrality(ctx, club), c.Graph.Vertices()
	slices.SortFunc(order, func(u, v graph.Vertex) int { return cmp.Or(cmp.Compare(rank[v], rank[u]), cmp.Compare(u, v)) })
	return order
}

// Split starts the subproblems. The best club's vertices, in original numbers,
// come last, where their subproblems are too small to beat it. Whole says, from
// the number of vertices left and the size of the next ball, whether to take all
// that is left at once. If it is nil, the core is the one subproblem, with no
// vertex skipped. A shard is always split to the end.
func (c *Core) Split(ctx context.Context, best []graph.Vertex, whole func(left, ball int) bool) *Splitter {
	rank := c.rank
	if rank == nil {
		club, _ := c.Locate(best)
		rank = c.centrality(ctx, club)
	}
	if ctx.Err() != nil { // no subproblem will be asked for
		return c.splitter(c.Graph.Vertices(), whole)
	}
	return c.splitter(c.byRank(rank), whole)
}

// byRank returns the vertices from the least rank to the greatest.
func (c *Core) byRank(rank []uint64) []graph.Vertex {
	order := c.Graph.Vertices()
	slices.SortFunc(order, func(u, v graph.Vertex) int { return cmp.Or(cmp.Compare(rank[u], rank[v]), cmp.Compare(u, v)) })
	return order
}

// SplitFrom goes on where a splitter with these vertices still to come was stopped.
func (c *Core) SplitFrom(later []graph.Vertex, whole func(left, ball int) bool) *Splitter {
	s := c.splitter(later, whole)
	for v, isLater := range marks(c.Graph.N(), later) {
		if !isLater {
			s.finder.Block(graph.Vertex(v))
		}
	}
	return s
}

func (c *Core) splitter(order []graph.Vertex, whole func(left, ball int) bool) *Splitter {
	return &Splitter{Journal: noJournal{}, core: c, later: order, worth: c.Worth(order), finder: partners.NewFinder(c.Problem), whole: whole}
}

// Left returns a value that no club exceeds in the subproblems that are still to come.
func (s *Splitter) Left() int {
	left := s.core.Problem.NoClub()
	if len(s.later) > 0 {
		left = s.worth
	}
	if len(s.pending) > 0 {
		left = max(left, s.core.Worth(s.pending[len(s.pending)-1].Vertices))
	}
	return left
}

// Done reports whether no subproblem is still to come.
func (s *Splitter) Done() bool { return len(s.later)+len(s.pending) == 0 }

// Open returns what is still to come: the vertices for [Core.SplitFrom], and some
// subproblems besides.
func (s *Splitter) Open() (later []graph.Vertex, pending []Subproblem) { return s.later, s.pending }

// Next returns the next subproblem that is worth more than floor, and false if
// there is none or ctx has ended.
func (s *Splitter) Next(ctx context.Context, floor int) (Subproblem, bool) {
	for !s.Done() && ctx.Err() == nil {
		if next := len(s.pending) - 1; next >= 0 {
			sub := s.pending[next]
			s.pending = s.pending[:next]
			if s.core.Worth(sub.Vertices) > floor {
				return sub, true
			}
			s.Journal.Enter(sub.Case)
			s.Journal.Close()
			s.Journal.Enter(0)
			continue
		}
		if s.worth <= floor {
			break
		}
		sub, matters := s.advance(floor)
		if matters && s.core.scheme == byPair {
			s.pending = s.pairs(sub, floor)
		} else if matters {
			return sub, true
		}
	}
	if s.worth <= floor {
		s.later = nil
	}
	return Subproblem{}, false
}

// advance takes the subproblem of the next vertex, or all that is left, and
// reports whether it may have a club worth more than floor.
func (s *Splitter) advance(floor int) (sub Subproblem, matters bool) {
	c := s.core
	sharded := c.shard.Count > 0
	if s.whole == nil && !sharded && c.holdsRequired(s.later) {
		return s.rest(), true
	}
	v := s.later[0]
	var ball []graph.Vertex
	if c.mayOwn(v) {
		ball = s.finder.Candidates(v)
		s.Work += c.Tuned.WorkPerVisit * len(ball)
	}
	matters = len(ball) > 0 && c.Worth(ball) > floor && c.holdsRequired(ball)
	if matters && !sharded && s.whole != nil && s.whole(len(s.later), len(ball)) {
		return s.rest(), true
	}
	s.later = s.later[1:]
	s.worth -= partners.Gain(c.Problem, v)
	s.finder.Block(v)
	switch {
	case matters:
		return Subproblem{Vertices: slices.Clone(ball), Kept: including(c.Required, v), Centre: v, Case: s.Journal.Fork(v)}, true
	case c.mayOwn(v):
		s.Journal.Delete(v)
	default:
		s.Journal.Leave(v)
	}
	return Subproblem{}, false
}

// holdsRequired reports whether set, which has no vertex twice, has all required ones.
func (c *Core) holdsRequired(set []graph.Vertex) bool {
	missing := len(c.Required)
	for i := 0; i < len(set) && missing > 0; i++ {
		if _, required := slices.BinarySearch(c.Required, set[i]); required {
			missing--
		}
	}
	return missing == 0
}

func (s *Splitter) rest() Subproblem {
	sub := Subproblem{Vertices: s.later, Kept: s.core.Required, Centre: NoCentre}
	s.later = nil
	return sub
}
