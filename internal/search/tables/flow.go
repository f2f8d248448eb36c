package tables

import (
	"math/bits"
	"slices"

	"github.com/kclub/kclub/internal/search/bitset"
)

// A flow is the scratch memory for counting the disjoint paths of 3 or 4 edges
// between two vertices. They run from a neighbour of one, perhaps through a middle
// vertex, to a neighbour of the other.
type flow struct {
	adjacent *bitset.Matrix

	firsts, lasts     bitset.Set
	onward            bitset.Set // the lasts, and the middle vertices
	unentered, unleft bitset.Set // in the search for one more path
	before            []int32    // on its path, for a vertex that is on one
	used              []int32
}

// Values of before that are no vertex.
const (
	offPath   = -1
	theSource = -2
)

func (f *flow) reset(n int) {
	for _, s := range []*bitset.Set{&f.firsts, &f.lasts, &f.onward, &f.unentered, &f.unleft} {
		s.Reset(n)
	}
	f.before, f.used = slices.Grow(f.before[:0], n)[:n], f.used[:0]
	for v := range f.before {
		f.before[v] = offPath
	}
}

// joined reports whether u and v have enough disjoint paths.
func (r *Paths) joined(u, v int) bool {
	f := &r.flow
	nearU, nearV := r.adjacent.Row(u), r.adjacent.Row(v)
	missing := r.paths
	for i, alive := range r.alive {
		missing -= bits.OnesCount64(alive & nearU[i] & nearV[i])
		f.firsts[i], f.lasts[i] = alive&nearU[i]&^nearV[i], alive&nearV[i]&^nearU[i]
	}
	if nearU.Has(v) {
		missing++ // both ends were counted, for the one edge
	}
	if missing <= 0 {
		return true
	}
	f.firsts.Remove(u)
	f.lasts.Remove(v)
	if f.lasts.Len() < f.firsts.Len() {
		f.firsts, f.lasts = f.lasts, f.firsts
		v = u // the end that the lasts are beside
	}

	copy(f.onward, f.lasts)
	if r.k == 4 {
		twoFromV := r.twoSteps.Row(v)
		for i, alive := range r.alive {
			f.onward[i] |= alive & twoFromV[i] &^ (nearU[i] | nearV[i])
		}
	}
	r.work += r.flowWork()
	f.adjacent = &r.adjacent.rows
	for _, x := range f.used {
		f.before[x] = offPath
	}
	f.used = f.used[:0]
	for missing > 0 && f.augment() {
		missing--
	}
	return missing == 0
}

// flowWork returns about what one flow costs.
func (r *Paths) flowWork() int {
	const passesPerPath, workPerPath = 16, 256 // over a row; for the calls and the branches
	return r.paths * (passesPerPath*len(r.alive) + workPerPath)
}

// Bottleneck appends to dst the vertices, too few for partners, that meet all short paths
// between the alive u and v besides an edge. It appends none if they are partners.
func (r *Paths) Bottleneck(dst []int32, u, v int) []int32 {
	if r.k < 3 || r.joined(u, v) {
		return dst
	}
	f := &r.flow
	r.part.And(r.adjacent.Row(u), r.adjacent.Row(v))
	for i := range r.part {
		entered := f.firsts[i] | f.onward[i]&^f.unentered[i]
		r.part[i] = r.part[i]&r.alive[i] | entered&f.unleft[i]
	}
	for x := range r.part.All() {
		if x != u && x != v {
			dst = append(dst, int32(x))
		}
	}
	return dst
}

// augment finds one more path, moving the others if it must.
func (f *flow) augment() bool {
	f.unentered.Or(f.onward, f.firsts)
	copy(f.unleft, f.unentered)
	for a := range f.firsts.All() {
		if f.before[a] == offPath && f.enter(theSource, a) {
			return true
		}
	}
	return false
}

// enter tries to take a path on to x. If x is on one already, the vertex before
// it there must find another way.
func (f *flow) enter(from, x int) bool {
	if !f.unentered.Has(x) {
		return false
	}
	f.unentered.Remove(x)
	mover := x
	if f.before[x] != offPath {
		mover = int(f.before[x])
	}
	if mover == theSource || !f.leave(mover) {
		return false
	}
	f.before[x] = int32(from)
	f.used = append(f.used, int32(x))
	return true
}

// leave tries to find x a new way on, or to take it off its path.
func (f *flow) leave(x int) bool {
	if !f.unleft.Has(x) {
		return false
	}
	f.unleft.Remove(x)
	if f.lasts.Has(x) {
		return true
	}
	// A short way on is found sooner, and stands in the way of fewer others.
	if f.step(x, f.lasts) || f.firsts.Has(x) && f.step(x, f.onward) {
		return true
	}
	return f.before[x] != offPath && f.enter(offPath, x)
}

// step tries to take a path on from x to a neighbour in layer.
func (f *flow) step(x int, layer bitset.Set) bool {
	row := f.adjacent.Row(x)
	layer, unentered := layer[:len(row)], f.unentered[:len(row)]
	for i, near := range row {
		for w := near & layer[i] & unentered[i]; w != 0; w &= w - 1 {
			if f.enter(x, i<<6+bits.TrailingZeros64(w)) {
				return true
			}
		}
	}
	return false
}
