package tables

import (
	"context"
	"math/bits"
	"slices"

	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
)

// mostTeams is the most paths for which teams are tried. With more, nearly all partners have
// enough common neighbours, and a flow sees that at once.
const mostTeams = 16

// teams is the scratch memory for showing that pairs have enough paths, from a lane of
// sources at once. A source deals its neighbours to one team for each path. The teams spread
// out, and no vertex joins two. So the paths of different teams share no inner vertex.
type teams struct {
	// Entry team*n+v has the sources for which v is in that team, or beside it.
	held, reached []bitset.Lane
	unheld        []bitset.Lane // the sources for which a vertex is in no team
	arrived       []bitset.Lane // by team
}

func (t *teams) resetTeams(n, count int) {
	t.held, t.reached = slices.Grow(t.held[:0], count*n)[:count*n], slices.Grow(t.reached[:0], count*n)[:count*n]
	t.unheld, t.arrived = slices.Grow(t.unheld[:0], n)[:n], slices.Grow(t.arrived[:0], count)[:count]
}

// findCertain gives each unsettled row of certain some partners: nearly all, as a rule. It
// makes new teams for as long as that is quicker than the flows that it saves.
func (r *Paths) findCertain(ctx context.Context) {
	for v := range r.unsettled.All() {
		certain := r.certain.Row(v)
		clear(certain)
		if r.needs.EdgeIsEnough {
			copy(certain, r.adjacent.Row(v))
		}
		certain.Add(v)
	}
	for first := 0; first < r.n && r.paths <= mostTeams; first += bitset.LaneSize {
		for attempt, pays := 0, true; pays && ctx.Err() == nil; attempt++ {
			before := r.work
			shown, doubtful := r.tryTeams(first, attempt)
			pays = min(shown, doubtful)*r.flowWork() > r.work-before
		}
	}
}

// tryTeams returns how many pairs of a lane's sources it has shown to be partners, and how
// many are still in doubt.
func (r *Paths) tryTeams(first, attempt int) (shown, doubtful int) {
	r.deal(first, attempt)
	if r.k == 4 {
		r.spreadTeams()
		r.recruit(attempt)
	}
	r.spreadTeams()
	r.offer()
	for v := range r.unsettled.All() {
		newly, left := r.arrive(v, first)
		shown, doubtful = shown+newly, doubtful+left
	}
	return shown, doubtful
}

// draw returns a number below limit that looks random, but is the same for the same arguments.
func draw(v, attempt, limit int) int {
	const golden = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio, which scatters near numbers
	key := (uint64(v)<<32 | uint64(attempt)) * golden
	drawn, _ := bits.Mul64((key^key>>32)*golden, uint64(limit))
	return int(drawn)
}

// deal gives each source's best-linked neighbours to different teams. The others follow in
// turn or, after the first attempt, at random.
func (r *Paths) deal(first, attempt int) {
	clear(r.held)
	for v := range r.alive.All() {
		bitset.Set(r.unheld[v][:]).Fill(bitset.LaneSize)
	}
	for source := first; source < min(first+bitset.LaneSize, r.n); source++ {
		if !r.alive.Has(source) {
			continue
		}
		word, bit := (source-first)/64, uint64(1)<<(source%64)
		r.unheld[source][word] &^= bit
		dealt := 0
		for _, v := range slices.Backward(r.adjacent.others(source)) {
			if !r.alive.Has(int(v)) {
				continue
			}
			team := r.paths - 1 - dealt%r.paths // the first team is the poorest, and it chooses first in arrive
			if dealt >= r.paths && attempt > 0 {
				team = draw(int(v), attempt, r.paths)
			}
			r.held[team*r.n+int(v)][word] |= bit
			r.unheld[v][word] &^= bit
			dealt++
		}
	}
}

func (r *Paths) spreadTeams() {
	const passes = 3 // over the lanes, with those of recruit or of offer and arrive
	for at := 0; at < len(r.held); at += r.n {
		bitset.Spread(r.reached[at:at+r.n], r.held[at:], r.adjacent.start, r.adjacent.list)
		r.work += passes * ballmatrix.SweepWork(r.n, len(r.adjacent.list)/2, 1)
	}
}

// recruit lets vertices join a team that has reached them. Every second attempt leaves half of
// them out, so that a team which comes later may still end a path with one.
func (r *Paths) recruit(attempt int) {
	for v := range r.alive.All() {
		unheld, first := &r.unheld[v], draw(v, attempt, r.paths<<(attempt%2))
		if first >= r.paths {
			continue
		}
		for turn := range r.paths {
			at := (first+turn)%r.paths*r.n + v
			held, reached := &r.held[at], &r.reached[at]
			for i := range held {
				held[i] |= reached[i] & unheld[i]
				unheld[i] &^= reached[i]
			}
		}
	}
}

// offer puts each vertex that is in no team in all that have reached it. Such a vertex is only
// the last inner one of a path, so arrive can give it to the team that has need of it.
func (r *Paths) offer() {
	for at := 0; at < len(r.held); at += r.n {
		for v := range r.alive.All() {
			held, reached, unheld := &r.held[at+v], &r.reached[at+v], &r.unheld[v]
			for i := range held {
				held[i] |= reached[i] & unheld[i]
			}
		}
	}
}

// arrive adds to the certain row of v each source of a lane whose teams all get there, by way
// of different neighbours. It returns how many that were, and how many are still in doubt.
func (r *Paths) arrive(v, first int) (shown, doubtful int) {
	from, to := first/64, min((first+bitset.LaneSize)/64, len(r.alive))
	certain, wanted := r.certain.Row(v)[from:to], r.part[from:to]
	wanted.And(r.near.Row(v)[from:], r.alive[from:])
	if wanted.Without(wanted, certain) < 0 {
		return 0, 0
	}
	doubtful = wanted.Len()
	clear(r.arrived)
	bitset.Assign(r.arrived, r.held, r.n, r.adjacent.others(v))
	for team := range r.arrived {
		wanted.And(wanted, r.arrived[team][:])
	}
	certain.Or(certain, wanted)
	shown = wanted.Len()
	return shown, doubtful - shown
}
