package bitset

// This file has the operations that a search repeats most on sets of thousands.
// Each has a vector kernel, which costs a call, beside the portable loop here.

// Without makes s the members of a that are not in b, and returns the least of
// them, or -1.
func (s Set) Without(a, b Set) int {
	return s.FirstFrom(64 * without(s, a[:len(s)], b[:len(s)]))
}

// withoutPortable returns a word of dst before which all are empty.
func withoutPortable(dst, a, b Set) int {
	dst.AndNot(a, b)
	return 0
}

// Prefetch asks for s to be brought into the cache, as it will soon be read.
func (s Set) Prefetch() { prefetch(s) }

// Counts has a counter for each integer that a set has room for.
type Counts []uint16

// Reset makes c all zeros for the integers below n, reusing its memory where it can.
func (c *Counts) Reset(n int) { *c = append((*c)[:0], make(Counts, 64*Words(n))...) }

// Raise adds one to the counter of each member of s.
func (c Counts) Raise(s Set) { tally(c[:64*len(s)], s, 1) }

// RaiseBy adds to the counter of each member of s. A counter wraps round when it is full.
func (c Counts) RaiseBy(s Set, amount uint16) { tally(c[:64*len(s)], s, amount) }

// Lower takes one from the counter of each member of s.
func (c Counts) Lower(s Set) { tally(c[:64*len(s)], s, 1<<16-1) }

func tallyPortable(c Counts, s Set, change uint16) {
	for i := range s.All() {
		c[i] += change
	}
}

// AtMost makes dst the members of among whose counters are at most limit.
func (c Counts) AtMost(dst, among Set, limit uint16) {
	atMost(dst, among[:len(dst)], c[:64*len(dst)], limit)
}

func atMostPortable(dst, among Set, c Counts, limit uint16) {
	copy(dst, among)
	for i := range dst.All() {
		if c[i] > limit {
			dst.Remove(i)
		}
	}
}

// LaneSize is how many integers a Lane has room for.
const LaneSize = 512

// A Lane is a set that fills one line of the processor's cache.
type Lane [LaneSize / 64]uint64

// Spread makes each dst[v] the union of src[u], for the u in list[start[v]:start[v+1]].
// The length of each such part must be a positive multiple of 4.
func Spread(dst, src []Lane, start, list []int32) {
	if len(dst) > 0 {
		spread(dst, src, start[:len(dst)+1], list)
	}
}

func spreadPortable(dst, src []Lane, start, list []int32) {
	for v := range dst {
		var a, b, c, d, e, f, g, h uint64
		for _, u := range list[start[v]:start[v+1]] {
			lane := &src[u]
			a, b, c, d = a|lane[0], b|lane[1], c|lane[2], d|lane[3]
			e, f, g, h = e|lane[4], f|lane[5], g|lane[6], h|lane[7]
		}
		dst[v] = Lane{a, b, c, d, e, f, g, h}
	}
}

// Assign goes through the u in list, and gives each bit of u to the first taker that lacks it
// and may have it: taker t may have the bits of src[t*stride+u]. With a stride of 0, takers[t]
// so gets the bits that more than t of the lanes have.
func Assign(takers, src []Lane, stride int, list []int32) {
	if len(takers) > 0 && len(list) > 0 {
		assign(takers, src, stride, list)
	}
}

func assignPortable(takers, src []Lane, stride int, list []int32) {
	for _, u := range list {
		var given Lane
		for t := range takers {
			taker, offered := &takers[t], &src[t*stride+int(u)]
			for i := range given {
				taken := offered[i] &^ (given[i] | taker[i])
				taker[i] |= taken
				given[i] |= taken
			}
		}
	}
}
