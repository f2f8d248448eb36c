// Package fractional bounds the clubs of a large node by a linear program, which it solves
// itself, roughly and quickly. The program gives each vertex a part x between 0 and 1. A row
// has members, some of which have connectors, and says
//
//	sum of x over the members <= 1 + sum of x over the connectors
//
// Without its connectors, a member is a partner of no earlier member. So a row that has no
// connectors is a far set, and the shares of such rows are a fractional colouring.
//
// Any shares at all give a bound, which is worked out in whole numbers. So the method that
// finds them need not be exact, nor even converge.
package fractional

import (
	"iter"
	"slices"

	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/partners"
)

const (
	one = 1 << 20 // x = 1, in fixed point

	// These keep the sums of the inner loops within 32 bits.
	greatestGain  = one << 8 // about, in the units of the shares
	greatestShare = one << 9
)

// An Entry of a row is a member, or a connector of the last member before it.
type Entry int32

func member(v int32) Entry    { return Entry(v) }
func connector(v int32) Entry { return ^Entry(v) }

// IsConnector reports whether the entry is a connector, and not a member.
func (e Entry) IsConnector() bool { return e < 0 }

// mask has all bits set for a connector, and none for a member. It saves the inner loops a
// branch that no processor could predict.
func (e Entry) mask() int32 { return int32(e) >> 31 }

// Vertex returns the entry's vertex.
func (e Entry) Vertex() int { return int(int32(e) ^ e.mask()) }

// signed returns x for a member, and -x for a connector.
func (e Entry) signed(x int32) int32 { return (x ^ e.mask()) - e.mask() }

// A Scale turns weights into the units of the shares: it multiplies by Up, and divides by Down.
// One of the two is 1.
type Scale struct{ Up, Down int }

// Units returns a weight of at least 0 in those units, rounded up.
func (s Scale) Units(weight int) int { return (weight*s.Up + s.Down - 1) / s.Down }

// Weight returns the greatest weight that is at most so many units, or limit if that is less.
func (s Scale) Weight(units, limit int) int {
	if units/s.Up > limit/s.Down {
		return limit
	}
	return min(max(units, 0)/s.Up*s.Down, limit)
}

type row struct{ start, end, share int32 }

// A Program is rows with their shares, and the point that goes with those. A child starts
// from that of its parent. The zero value is no program.
type Program struct {
	Scale
	rows    []row
	entries []Entry
	point   []int32 // the x of each vertex
}

// Begun reports whether there is a program.
func (p *Program) Begun() bool { return p.Up > 0 }

// Clear makes p no program.
func (p *Program) Clear() { p.Scale = Scale{} }

// Begin makes p the program of a colouring, for vertices with those gains.
func (p *Program) Begin(sets *partners.FarSets, gains []int) {
	const meanGain = 2 * one // the greater this is, the further a reduced gain moves the point in one step
	total := 1
	for _, gain := range gains {
		total += gain
	}
	factor := min(meanGain*float64(len(gains))/float64(total), greatestGain/float64(slices.Max(gains)+1))
	p.Scale = Scale{Up: max(int(factor), 1), Down: max(int(1/factor), 1)}

	p.rows, p.entries = p.rows[:0], p.entries[:0]
	p.point = append(p.point[:0], make([]int32, len(gains))...)
	for set, share := range sets.All() {
		p.point[set[0]] = one
		start := len(p.entries)
		for _, v := range set {
			p.entries = append(p.entries, member(v))
		}
		p.endRow(start, int32(p.Units(share)))
	}
}

func (p *Program) endRow(start int, share int32) {
	p.rows = append(p.rows, row{int32(start), int32(len(p.entries)), share})
}

// CopyFrom makes p the same as other.
func (p *Program) CopyFrom(other *Program) {
	p.Scale, p.point = other.Scale, append(p.point[:0], other.point...)
	p.rows, p.entries = append(p.rows[:0], other.rows...), append(p.entries[:0], other.entries...)
}

// Renumber makes p the alive part of other, with each vertex at its new position.
func (p *Program) Renumber(other *Program, alive bitset.Set, position []int32) {
	p.restrict(other, alive)
	for i, e := range p.entries {
		p.entries[i] = Entry(position[e.Vertex()] ^ e.mask())
	}
	p.point = p.point[:alive.Len()]
	for v := range alive.All() {
		p.point[position[v]] = other.point[v]
	}
}

// restrict makes p the alive part of other, without the rows that have no share or say nothing.
func (p *Program) restrict(other *Program, alive bitset.Set) {
	p.Scale, p.point = other.Scale, append(p.point[:0], other.point...)
	p.rows, p.entries = p.rows[:0], p.entries[:0]
	for entries, share := range other.Rows() {
		start := len(p.entries)
		if p.appendAlive(entries, alive) > 1 {
			p.endRow(start, int32(share))
		} else {
			p.entries = p.entries[:start]
		}
	}
}

// appendAlive copies the alive entries of a row, and returns the number of its members. A
// member that goes takes its connectors along, and the first one needs none.
func (p *Program) appendAlive(entries []Entry, alive bitset.Set) (members int) {
	needsConnectors := false
	for _, e := range entries {
		stays := alive.Has(e.Vertex())
		if e.IsConnector() {
			stays = stays && needsConnectors
		} else {
			needsConnectors = stays && members > 0
		}
		if stays {
			p.entries = append(p.entries, e)
			members += int(e.mask()) + 1
		}
	}
	return members
}

// Rows yields the entries of each row that has a share, and that share.
func (p *Program) Rows() iter.Seq2[[]Entry, int] {
	return func(yield func([]Entry, int) bool) {
		for _, r := range p.rows {
			if r.share > 0 && !yield(p.entries[r.start:r.end], int(r.share)) {
				return
			}
		}
	}
}
