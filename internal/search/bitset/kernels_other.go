//go:build !amd64 || purego

package bitset

func union(dst Set, cells []uint64, list []int32, offsets []uint32) {
	unionPortable(dst, cells, list, offsets)
}

func gather(s *Square, rows Rows, once, twice *Block) { s.gatherPortable(rows, once, twice) }

func without(dst, a, b Set) int { return withoutPortable(dst, a, b) }

func tally(c Counts, s Set, change uint16) { tallyPortable(c, s, change) }

func atMost(dst, among Set, c Counts, limit uint16) { atMostPortable(dst, among, c, limit) }

func spread(dst, src []Lane, start, list []int32) { spreadPortable(dst, src, start, list) }

func prefetch(Set) {}

func assign(takers, src []Lane, stride int, list []int32) { assignPortable(takers, src, stride, list) }
