// Package bitset has fixed-size sets of small integers, and matrices of them.
// Sets that meet in one operation must have been made for the same size.
package bitset

import (
	"iter"
	"math/bits"
)

// A Set holds i when bit i%64 of word i/64 is set.
type Set []uint64

// Words returns the length of a Set for the integers below n: a whole number of
// 256-bit blocks, which is what the vector kernels work in.
func Words(n int) int { return max(1, (n+255)/256) * 4 }

// New returns an empty set for the integers below n.
func New(n int) Set { return make(Set, Words(n)) }

// Reset makes s an empty set for the integers below n, reusing its memory where
// it can.
func (s *Set) Reset(n int) { *s = append((*s)[:0], make(Set, Words(n))...) }

// Has reports whether i is in s.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in s.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of s.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Fill makes s hold exactly the integers below n.
func (s Set) Fill(n int) {
	clear(s)
	for i := range n / 64 {
		s[i] = ^uint64(0)
	}
	if n%64 != 0 {
		s[n/64] = 1<<(n%64) - 1
	}
}

// Len returns the number of members.
func (s Set) Len() (n int) {
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

// First returns the least member, or -1 if s is empty.
func (s Set) First() int { return s.FirstFrom(0) }

// FirstFrom is First for a set that has no member below i.
func (s Set) FirstFrom(i int) int {
	for word := i >> 6; word < len(s); word++ {
		if s[word] != 0 {
			return word<<6 + bits.TrailingZeros64(s[word])
		}
	}
	return -1
}

// All yields the members in ascending order. The loop may remove the member
// that it is given.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, w := range s {
			for ; w != 0; w &= w - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

// And makes s the intersection of a and b.
func (s Set) And(a, b Set) {
	a, b = a[:len(s)], b[:len(s)]
	for i := range s {
		s[i] = a[i] & b[i]
	}
}

// AndNot makes s the members of a that are not in b.
func (s Set) AndNot(a, b Set) {
	a, b = a[:len(s)], b[:len(s)]
	for i := range s {
		s[i] = a[i] &^ b[i]
	}
}

// Or makes s the union of a and b.
func (s Set) Or(a, b Set) {
	a, b = a[:len(s)], b[:len(s)]
	for i := range s {
		s[i] = a[i] | b[i]
	}
}

// Common returns the number of members that s shares with t.
func (s Set) Common(t Set) (n int) {
	t = t[:len(s)]
	for i, w := range s {
		n += bits.OnesCount64(w & t[i])
	}
	return n
}

// SubsetOf reports whether t holds every member of s.
func (s Set) SubsetOf(t Set) bool {
	t = t[:len(s)]
	for i, w := range s {
		if w&^t[i] != 0 {
			return false
		}
	}
	return true
}

// A Matrix is a row of sets in one block of memory. The zero value has no rows.
type Matrix struct {
	cells []uint64
	words int
}

// Reset gives m that many empty rows for the integers below n, reusing its
// memory where it can.
func (m *Matrix) Reset(rows, n int) {
	m.words = Words(n)
	if size := rows * m.words; size > cap(m.cells) {
		m.cells = make([]uint64, size)
	} else {
		m.cells = m.cells[:size]
		clear(m.cells)
	}
}

// Row returns row i, which shares m's memory.
func (m *Matrix) Row(i int) Set { return m.cells[i*m.words:][:m.words:m.words] }

// Rows appends the first count rows to dst.
func (m *Matrix) Rows(dst []Set, count int) []Set {
	for i := range count {
		dst = append(dst, m.Row(i))
	}
	return dst
}

// Reshape is Reset for a caller that will write every row: it leaves them as they
// happen to be. It takes spare room, so that slowly growing sizes leave little garbage.
func (m *Matrix) Reshape(rows, n int) {
	const sizePerSpare = 4
	m.words = Words(n)
	size := rows * m.words
	if size > cap(m.cells) {
		m.cells = make([]uint64, size, size+min(cap(m.cells), size/sizePerSpare))
	}
	m.cells = m.cells[:size]
}

// SetLanes makes lanes[i] the part of row i that starts at first, a multiple of
// LaneSize, as far as the row has room.
func (m *Matrix) SetLanes(first int, lanes []Lane) {
	at := first / 64
	if at+len(Lane{}) <= m.words {
		for i := range lanes {
			*(*Lane)(m.cells[i*m.words+at:]) = lanes[i]
		}
		return
	}
	type block = [BlockSize / 64]uint64
	for i := range lanes {
		*(*block)(m.cells[i*m.words+at:]) = block(lanes[i][:])
	}
}
