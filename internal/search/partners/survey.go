package partners

import (
	"context"

	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/problem"
)

// A Surveyor measures a whole subgraph at once, for a search that goes on with those
// rows for long. The zero value is ready for use.
type Surveyor struct {
	// Sweeper counts the work.
	ballmatrix.Sweeper
	// LargestTable is the most vertices for which a rule that has a quicker and rougher way
	// still uses its table.
	LargestTable int
	// Settles makes the rows that come from a table exact.
	Settles bool

	table   Table
	settled bool // it has the exact rows of the last subgraph
	all     bitset.Set
}

// Survey makes row v of near hold v and its partners in the subgraph. Under a rule it may
// hold others too. The matrix is symmetric. Survey reports false if ctx ended first.
func (s *Surveyor) Survey(ctx context.Context, p *problem.Problem, sub *ballmatrix.Subgraph, near *bitset.Matrix) bool {
	n, t := sub.N(), &s.table
	s.settled = false
	if len(p.Rules()) == 0 {
		return s.Fill(ctx, sub, min(p.Hops(), n+1), near)
	}
	before := t.Work
	t.pose(p)
	if quick, has := t.surveying(); has && (p.K() == 2 || p.K() > 2 && n > s.LargestTable) { // at k=2 it is exact
		if !quick.Survey(ctx, &s.Sweeper, sub, p.K(), near) {
			return false
		}
	} else if !s.copyTable(ctx, p, sub, near) {
		return false
	}
	for v := range n {
		near.Row(v).Add(v)
	}
	near.Mirror(n)
	const workPerMirroredWord = 16
	s.Work += t.Work - before + workPerMirroredWord*n*bitset.Words(n)
	return ctx.Err() == nil
}

// Bottleneck appends to dst the few vertices that all short paths between u and v pass through,
// if they are no partners in the last subgraph and its table can tell.
func (s *Surveyor) Bottleneck(dst []int32, u, v int) []int32 {
	type flowing interface {
		Bottleneck(dst []int32, u, v int) []int32
	}
	if !s.settled || len(s.table.fast) == 0 {
		return dst
	}
	if table, able := s.table.fast[0].Table.(flowing); able {
		return table.Bottleneck(dst, u, v)
	}
	return dst
}

// A surveying table can measure a whole subgraph without being loaded.
type surveying interface {
	Survey(ctx context.Context, sweeper *ballmatrix.Sweeper, sub *ballmatrix.Subgraph, k int, near *bitset.Matrix) bool
}

// surveying returns the table of the problem's one rule, if that is surveying.
func (t *Table) surveying() (quick surveying, has bool) {
	if len(t.fast) == 1 && !t.merges {
		quick, has = t.fast[0].Table.(surveying)
	}
	return quick, has
}

func (s *Surveyor) copyTable(ctx context.Context, p *problem.Problem, sub *ballmatrix.Subgraph, near *bitset.Matrix) bool {
	n, t := sub.N(), &s.table
	t.Load(p, sub.Vertices)
	s.all.Reset(n)
	s.all.Fill(n)
	if !t.MoveRoughly(ctx, s.all) {
		return false
	}
	switch {
	case s.Settles:
		_, s.settled = t.Settle(ctx)
	case len(t.defined) > 0: // the rough rows know nothing of these rules
		t.judge(ctx)
	}
	near.Reshape(n, n)
	for v := range n {
		copy(near.Row(v), t.Near(v))
	}
	return true
}
