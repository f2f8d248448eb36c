//go:build !purego

package bitset

import "golang.org/x/sys/cpu"

func union(dst Set, cells []uint64, list []int32, offsets []uint32) {
	if cpu.X86.HasAVX2 && len(list) > 0 {
		unionAVX2(&dst[0], len(dst), &cells[0], &list[0], len(list), &offsets[0])
	} else {
		unionPortable(dst, cells, list, offsets)
	}
}

//go:noescape
func unionAVX2(dst *uint64, words int, cells *uint64, list *int32, count int, offsets *uint32)

func gather(s *Square, rows Rows, once, twice *Block) {
	if cpu.X86.HasAVX2 {
		gatherAVX2(s, &rows[0], len(rows), once, twice)
	} else {
		s.gatherPortable(rows, once, twice)
	}
}

//go:noescape
func gatherAVX2(s *Square, rows *uint16, count int, once, twice *Block)

func without(dst, a, b Set) int {
	if cpu.X86.HasAVX2 {
		return withoutAVX2(&dst[0], &a[0], &b[0], len(dst))
	}
	return withoutPortable(dst, a, b)
}

//go:noescape
func withoutAVX2(dst, a, b *uint64, words int) int

func tally(c Counts, s Set, change uint16) {
	if cpu.X86.HasAVX2 {
		tallyAVX2(&c[0], &s[0], len(s), int(change))
	} else {
		tallyPortable(c, s, change)
	}
}

//go:noescape
func tallyAVX2(counts *uint16, set *uint64, words, change int)

func atMost(dst, among Set, c Counts, limit uint16) {
	if cpu.X86.HasAVX2 {
		atMostAVX2(&dst[0], &among[0], &c[0], len(dst), int(limit))
	} else {
		atMostPortable(dst, among, c, limit)
	}
}

//go:noescape
func atMostAVX2(dst, among *uint64, counts *uint16, words, limit int)

func spread(dst, src []Lane, start, list []int32) {
	if cpu.X86.HasAVX2 {
		spreadAVX2(&dst[0], &src[0], &start[0], &list[0], len(dst))
	} else {
		spreadPortable(dst, src, start, list)
	}
}

//go:noescape
func spreadAVX2(dst, src *Lane, start, list *int32, rows int)

func assign(takers, src []Lane, stride int, list []int32) {
	if cpu.X86.HasAVX2 {
		assignAVX2(&takers[0], len(takers), &src[0], stride, &list[0], len(list))
	} else {
		assignPortable(takers, src, stride, list)
	}
}

//go:noescape
func assignAVX2(takers *Lane, count int, src *Lane, stride int, list *int32, length int)

func prefetch(s Set) { prefetchLines(&s[0], len(s)) }

//go:noescape
func prefetchLines(set *uint64, words int)
