package tables

import (
	"slices"

	"github.com/kclub/kclub/internal/search/bitset"
)

// branches is the scratch memory for one row of Paths. A branch of u is what
// its short paths reach by way of one neighbour.
type branches struct {
	atLeast []bitset.Set // entry i has what more than i branches reach
	firsts  []int        // the alive neighbours of u
	barred  []int32      // the vertices whose offsets have been switched off

	hubs        []int32 // each vertex's row of hubBranches, or noHub
	hubBranches bitset.Matrix

	part, reach bitset.Set
}

func (b *branches) reset(n, paths int) {
	b.atLeast = slices.Grow(b.atLeast[:0], paths)[:paths]
	for i := range b.atLeast {
		b.atLeast[i].Reset(n)
	}
	for _, s := range []*bitset.Set{&b.part, &b.reach} {
		s.Reset(n)
	}
}

// begin starts the row of u. A path that comes back to a neighbour of u may as
// well start there, so after its first step it passes through none.
func (r *Paths) begin(u int) {
	for _, s := range r.atLeast {
		clear(s)
	}
	r.firsts = r.firsts[:0]
	r.bar(u)
	for _, a := range r.barred {
		if int(a) != u {
			r.firsts = append(r.firsts, int(a))
		}
	}
	if r.k == 1 || len(r.firsts) < r.paths {
		r.firsts = r.firsts[:0]
	}
	r.work += (1 + len(r.firsts)) * r.paths * len(r.part)
}

// bar lets no further path pass through v or its neighbours.
func (r *Paths) bar(v int) {
	empty := r.emptyRow()
	for _, x := range r.adjacent.of(v) {
		if r.offsets[x] != empty {
			r.offsets[x] = empty
			r.barred = append(r.barred, x)
		}
	}
}

// count adds one branch to the tally.
func (b *branches) count(reach bitset.Set) {
	for i := len(b.atLeast) - 1; i > 0; i-- {
		more, fewer := b.atLeast[i][:len(reach)], b.atLeast[i-1][:len(reach)]
		for j, w := range reach {
			more[j] |= fewer[j] & w
		}
	}
	b.atLeast[0].Or(b.atLeast[0], reach)
}

// end returns the row of u. It is valid until the next begin.
func (r *Paths) end(u int) bitset.Set {
	for _, x := range r.barred {
		r.offsets[x] = r.near.Offset(int(x))
	}
	r.barred = r.barred[:0]
	row := r.atLeast[r.paths-1]
	row.Add(u)
	if r.needs.EdgeIsEnough {
		row.Or(row, r.adjacent.Row(u))
	}
	return row
}

// rough returns a set that has all partners of u: what enough branches reach,
// though they may overlap on the way.
func (r *Paths) rough(u int) bitset.Set {
	r.begin(u)
	for _, a := range slices.Backward(r.firsts) {
		r.count(r.branch(a))
		if r.alive.SubsetOf(r.atLeast[r.paths-1]) {
			break
		}
	}
	return r.end(u)
}

// hubDegree is the number of neighbours above which a vertex's branch is worked out once for
// all rows. It may then pass through the neighbours of a row's vertex, which seldom matters.
const hubDegree = 48

// branch returns what paths of at most k-1 edges reach from the neighbour a of a row's vertex.
func (r *Paths) branch(a int) bitset.Set {
	switch {
	case r.k == 2:
		return r.adjacent.Row(a)
	case r.hubs[a] != noHub:
		return r.hubBranches.Row(int(r.hubs[a]))
	}
	r.reachFrom(r.reach, a)
	return r.reach
}

// reachFrom works a branch out.
func (r *Paths) reachFrom(dst bitset.Set, a int) {
	rest := &r.adjacent.rows // of a path, from its second vertex
	if r.k == 4 {
		rest = &r.twoSteps
	}
	r.onward(dst, rest, a)
	dst.Or(dst, r.adjacent.Row(a))
}

const noHub = -1

// numberHubs gives each hub a row of hubBranches.
func (r *Paths) numberHubs() {
	count := int32(0)
	r.hubs = r.hubs[:0]
	for v := range r.n {
		r.hubs = append(r.hubs, noHub)
		if r.k > 2 && len(r.adjacent.of(v)) > hubDegree {
			r.hubs[v] = count
			count++
		}
	}
	r.hubBranches.Reshape(int(count), r.n)
}

// measureHubs brings their branches up to date.
func (r *Paths) measureHubs() {
	for v := range r.alive.All() {
		if r.hubs[v] != noHub {
			r.reachFrom(r.hubBranches.Row(int(r.hubs[v])), v)
		}
	}
}
