package proof

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/kclub/kclub/graph"
)

// A relaxation is rows with shares. A club has at most one more of a row's members than it has
// of their connectors. So it is worth at most the shares of the rows that it has a member of,
// plus what each of its vertices has left. Weights are scaled, as shares are whole numbers.
type relaxation struct {
	rows    []row
	members []graph.Vertex // of one row after another
	// left has each vertex's weight, less its shares as a member, plus those as a connector.
	left    []int
	gaining []graph.Vertex // those that have more than 0 left
	wanted  int            // the least that a better club is worth

	// The connectors of members[i] are connectors[ends[i]:ends[i+1]].
	connectors []graph.Vertex
	ends       []int
}

type row struct{ start, end, share int }

// These keep every sum within 63 bits, as a line has fewer than 2^28 entries.
const (
	numberBits   = 32
	mostScaled   = 1 << 30
	aboveAllSums = 1 << 62
)

// rulesOut reports whether no better club lies within a set, and holds the kept vertices and the others.
func (r *relaxation) rulesOut(within *set, kept, others []graph.Vertex) bool {
	worth, held := 0, slices.Concat(kept, others)
	slices.Sort(held)
	for _, v := range slices.Compact(held) {
		worth += min(r.left[v], 0)
	}
	for _, v := range r.gaining {
		if within.has(v) {
			worth += r.left[v]
		}
	}
	for _, row := range r.rows {
		if slices.ContainsFunc(r.members[row.start:row.end], within.has) {
			worth += row.share
		}
	}
	return worth < r.wanted
}

// relax gives the case the rows of a relax step, in place of its classes.
func (c *checker) relax(ctx context.Context, text []byte) error {
	c.classes.list, c.relaxation = c.classes.list[:0], nil
	if !c.prepare() {
		return nil
	}
	scale, rows, _ := bytes.Cut(text, []byte(","))
	r, err := c.scaleWeights(scale)
	if err != nil {
		return err
	}
	for part := range bytes.SplitSeq(rows, []byte(",")) {
		if err := c.readRow(r, bytes.TrimSpace(part)); err != nil {
			return err
		}
	}
	for v := range c.alive.all() {
		if r.left[v] > 0 {
			r.gaining = append(r.gaining, v)
		}
	}
	c.relaxation = r
	return c.checkRows(ctx)
}

// scaleWeights returns a relaxation that has no rows yet. It multiplies each weight by a
// fraction, and rounds it up.
func (c *checker) scaleWeights(fraction []byte) (*relaxation, error) {
	above, below, _ := bytes.Cut(fraction, []byte("/"))
	up, upErr := strconv.ParseUint(string(above), 10, numberBits)
	down, downErr := strconv.ParseUint(string(below), 10, 64)
	if upErr != nil || downErr != nil || up == 0 || down == 0 {
		return nil, fmt.Errorf("%.20q is no scale", fraction)
	}
	scaled := func(weight int) int { // or less, if that is above every sum
		high, low := bits.Mul64(uint64(weight), up)
		if high >= down {
			return aboveAllSums
		}
		quotient, rest := bits.Div64(high, low, down)
		return int(min(quotient, aboveAllSums) + min(rest, 1))
	}
	r := &relaxation{left: make([]int, c.graph.N()), wanted: scaled(c.value + 1), ends: []int{0}}
	for v := range c.alive.all() {
		r.left[v] = scaled(c.weight(v))
		if r.left[v] > mostScaled {
			return nil, errors.New("the scale makes a weight too large")
		}
	}
	return r, nil
}

// readRow appends a row without checking it. It leaves out what is not alive, and the
// connectors of such a member.
func (c *checker) readRow(r *relaxation, text []byte) error {
	if len(text) == 0 {
		return nil
	}
	number, entries, found := bytes.Cut(text, []byte(":"))
	share, err := strconv.ParseUint(string(number), 10, numberBits)
	if !found || err != nil {
		return fmt.Errorf("%.20q does not start with a share and a colon", text)
	}
	start, isConnector, memberIsAlive := len(r.members), false, false
	for word := range bytes.FieldsSeq(entries) {
		if string(word) == "via" {
			isConnector = true
			continue
		}
		alive, _, err := c.read(word)
		switch {
		case err != nil:
			return err
		case !isConnector && len(alive) > 0:
			r.members, r.ends = append(r.members, alive[0]), append(r.ends, len(r.connectors))
			r.left[alive[0]] -= int(share)
		case isConnector && len(alive) > 0 && memberIsAlive:
			r.connectors = append(r.connectors, alive[0])
			r.ends[len(r.members)]++
			r.left[alive[0]] += int(share)
		}
		if !isConnector {
			memberIsAlive = len(alive) > 0
		}
		isConnector = false
	}
	r.rows = append(r.rows, row{start, len(r.members), int(share)})
	return nil
}

// checkRows demands that no member is a partner of an earlier one of its row, once its
// connectors are gone. The table that the case has shows that for most.
func (c *checker) checkRows(ctx context.Context) error {
	r := c.relaxation
	type place struct{ start, at int } // in members: of a row, and of one of its members
	var doubtful []place
	c.doubtful = c.doubtful[:0]
	for _, row := range r.rows {
		c.earlier.reset(c.graph.N())
		for at := row.start; at < row.end; at++ {
			v := r.members[at]
			if c.earlier.has(v) {
				return fmt.Errorf("vertex %d is in a row twice", c.name(v))
			}
			if at > row.start && !c.knownApart(v, &c.earlier) {
				doubtful = append(doubtful, place{row.start, at})
				if r.ends[at] == r.ends[at+1] {
					c.doubtful = append(c.doubtful, v)
				}
			}
			c.earlier.insert(v)
		}
	}
	c.tabulateFor(ctx, c.doubtful)
	for _, d := range doubtful {
		v := r.members[d.at]
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if !c.partedWithout(r.connectors[r.ends[d.at]:r.ends[d.at+1]], v, r.members[d.start:d.at]) {
			return fmt.Errorf("vertex %d may be in one club with an earlier member of its row, and none of its connectors", c.name(v))
		}
	}
	return nil
}

// partedWithout reports whether v is a partner of none of the others while some vertices are
// not alive. It searches half of the way from each side.
func (c *checker) partedWithout(gone []graph.Vertex, v graph.Vertex, others []graph.Vertex) bool {
	others = slices.DeleteFunc(slices.Clone(others), func(u graph.Vertex) bool { return c.table != nil && !c.table.row(v).has(u) })
	if len(others) == 0 {
		return true
	}
	if len(gone) == 0 {
		c.earlier.reset(c.graph.N())
		for _, u := range others {
			c.earlier.insert(u)
		}
		_, found := c.partnerAmong(v, &c.earlier)
		return !found
	}

	for _, r := range gone {
		c.alive.remove(r)
	}
	defer func() {
		for _, r := range gone {
			c.alive.add(r)
		}
	}()
	k := c.problem.Hops()
	c.searchWithin(k-k/2, &c.partners, v)
	c.searchWithin(k/2, &c.other, others...)
	c.other.intersect(c.partners.bitmap)
	if joined := c.other.size() > 0; !joined || c.posed == nil {
		return !joined
	}
	c.search(v, &c.other)
	judge := c.newJudge(slices.Collect(c.other.within(c.alive)))
	return !slices.ContainsFunc(others, func(u graph.Vertex) bool { return c.other.has(u) && judge.joins(v, u) })
}
