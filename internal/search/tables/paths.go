package tables

import (
	"context"
	"math/bits"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/bitset"
)

// Needs says how two members must be joined.
type Needs struct {
	Paths        int  // that share no inner vertex, an edge being one
	EdgeIsEnough bool // as in a hereditary club
}

// Paths is the table of robust and hereditary clubs: two vertices are partners if
// enough paths of at most k edges, sharing no inner vertex, join them.
//
// It decides a whole row at once as far as it can. A partner of u is reached
// from that many neighbours of u, which gives the rough row. One that is reached
// by that many disjoint teams is certain. A flow decides the
// few that are left.
type Paths struct {
	subgraph
	needs Needs
	paths int // of needs, but at most one more than there are vertices

	adjacent steps         // each vertex and its neighbours, dead or alive
	twoSteps bitset.Matrix // for k = 4: the same within two edges, through alive vertices
	certain  bitset.Matrix // for the unsettled rows
	// offsets has the row of each vertex that a path may pass through, and the empty
	// last row for any other. Between rows, those are the alive ones.
	offsets []uint32
	list    []int32

	stale     bitset.Set // rows that the last move may have changed
	unsettled bitset.Set
	memory    memory
	branches
	teams
	flow flow
}

// NewPaths returns a table that is ready for Load.
func NewPaths(needs Needs) *Paths { return &Paths{needs: needs} }

// Load implements problem.Table.
func (r *Paths) Load(g *graph.Graph, k int, vertices []graph.Vertex) []bitset.Set {
	n := len(vertices)
	rows := r.load(k, n)
	r.paths = min(r.needs.Paths, n+1)
	r.adjacent.load(vertices, &r.number, g.N(), g.Neighbours)
	r.offsets = slices.Grow(r.offsets[:0], n)[:n]
	if r.k == 4 {
		r.twoSteps.Reset(n+1, n)
	}
	if r.k > 2 {
		r.certain.Reshape(n, n)
		r.resetTeams(n, min(r.paths, mostTeams))
		r.adjacent.sortByDegree()
	}
	r.stale.Reset(n)
	r.unsettled.Reset(n)
	r.memory.forget()
	r.reset(n, r.paths)
	r.numberHubs()
	r.flow.reset(n)
	return rows
}

// neighbourhood makes dst the vertices of set and their neighbours. Offsets must
// let paths pass through them.
func (r *Paths) neighbourhood(dst, set bitset.Set) {
	list := r.list[:0]
	for i, w := range set {
		for ; w != 0; w &= w - 1 {
			list = append(list, int32(i<<6+bits.TrailingZeros64(w)))
		}
	}
	if len(list) == 0 {
		clear(dst)
		return
	}
	r.list = padded(list)
	r.adjacent.rows.Union(dst, r.list, r.offsets)
	r.work += len(list) * len(dst)
}

// onward makes dst the union of m's rows for the neighbours of v that a path may
// pass through.
func (r *Paths) onward(dst bitset.Set, m *bitset.Matrix, v int) {
	list := r.adjacent.of(v)
	m.Union(dst, list, r.offsets)
	r.work += len(list) * len(dst)
}

// Move implements problem.Table.
func (r *Paths) Move(ctx context.Context, alive bitset.Set) (work int) {
	shrinks := alive.SubsetOf(r.alive)
	if !shrinks && r.memory.recall(&r.subgraph, alive) {
		clear(r.unsettled)
		shrinks = true
	}
	if shrinks {
		r.point(r.offsets)
		r.markStale(alive)
	} else {
		copy(r.stale, alive)
	}
	copy(r.alive, alive)
	r.point(r.offsets)
	if r.k == 4 {
		for v := range alive.All() {
			r.onward(r.twoSteps.Row(v), &r.adjacent.rows, v)
		}
	}
	r.measureHubs()

	for u := range r.stale.All() {
		if ctx.Err() != nil {
			return r.spent()
		}
		row, rough := r.near.Row(u), r.rough(u)
		if !shrinks {
			copy(row, rough)
			continue
		}
		// Those that u has lost have lost u, which their own rows may not show.
		r.part.AndNot(row, rough)
		r.part.And(r.part, alive)
		for v := range r.part.All() {
			r.near.Row(v).Remove(u)
		}
		row.And(row, rough)
	}
	r.unsettled.Or(r.unsettled, r.stale)
	r.unsettled.And(r.unsettled, alive)
	return r.spent()
}

// markStale finds an end of each pair that has a short path through a vertex that
// is about to go. That vertex is next to an end or, for k = 4, two edges from both.
func (r *Paths) markStale(alive bitset.Set) {
	r.part.AndNot(r.alive, alive)
	r.neighbourhood(r.stale, r.part)
	if r.k == 4 {
		r.part.And(r.stale, r.alive)
		r.neighbourhood(r.stale, r.part)
	}
	r.stale.And(r.stale, alive)
}

// Settle implements problem.Table.
func (r *Paths) Settle(ctx context.Context) (changed bool, work int) {
	if r.k <= 2 {
		return false, 0 // a rough row counts common neighbours, which is exact
	}
	if r.unsettled.First() >= 0 {
		r.findCertain(ctx)
	}
	for u := range r.unsettled.All() {
		if ctx.Err() != nil {
			return false, r.spent()
		}
		changed = r.settleRow(u) || changed
	}
	clear(r.unsettled)
	return changed, r.spent()
}

// settleRow decides each doubtful pair of u, unless an earlier row has done so.
func (r *Paths) settleRow(u int) (changed bool) {
	row, doubtful := r.near.Row(u), r.part
	doubtful.And(row, r.alive)
	doubtful.AndNot(doubtful, r.certain.Row(u))
	for v := range doubtful.All() {
		joined := r.near.Row(v).Has(u)
		if joined {
			known := r.unsettled.Has(v) && (v < u || r.certain.Row(v).Has(u))
			joined = known || r.joined(u, v)
		}
		if !joined {
			row.Remove(v)
			r.near.Row(v).Remove(u)
			changed = true
		}
	}
	return changed
}

// Remember says that later moves will come back to subsets of the alive set.
func (r *Paths) Remember() { r.memory.store(&r.subgraph) }
