package problem

import (
	"math/bits"
	"math/rand/v2"

	"github.com/kclub/kclub/graph"
)

// batchSize is how many sources the bits of a word stand for.
const batchSize = 64

// teams show that most pairs have enough paths, for a batch of sources at once. Each source
// splits the other vertices into one team for each path, by a search that draws at random. A
// vertex that every team gets to has its paths, since those of two teams share no inner vertex.
//
// The search has teams of its own. These share no code with them, so that the check can catch their faults.
type teams struct {
	g   *graph.Graph
	k   int
	rng *rand.Rand

	// For each vertex, these have the sources for which it is in a team, beside it, or in none.
	in, beside [][]uint64
	single     []uint64
	// doubtful has, for each vertex, the later sources for which it is not yet shown to have its paths.
	doubtful []uint64
	arrived  []uint64 // by team
}

func newTeams(g *graph.Graph, k, paths int) *teams {
	const mostTeams = 16 // beyond this, it is mostly common neighbours that decide
	n := g.N()
	t := &teams{g: g, k: k, rng: rand.New(rand.NewPCG(1, 1)), single: make([]uint64, n), doubtful: make([]uint64, n)}
	if k > 1 && paths <= mostTeams {
		for range paths {
			t.in, t.beside = append(t.in, make([]uint64, n)), append(t.beside, make([]uint64, n))
		}
		t.arrived = make([]uint64, paths)
	}
	return t
}

// show fills doubtful for the batch that begins with first. It draws new teams for as long as
// that is quicker than the flows that it saves.
func (t *teams) show(first graph.Vertex) {
	const edgesPerFlow = 100 // that a draw gets through in the time of one flow
	end := min(int(first)+batchSize, t.g.N())
	for v := range end {
		t.doubtful[v] = (uint64(1)<<(end-int(first)) - 1) &^ (uint64(1)<<max(v+1-int(first), 0) - 1)
	}
	for draw, pays := 0, t.in != nil; pays; draw++ {
		t.deal(first, graph.Vertex(end))
		if t.k == maxFaultTolerantK {
			t.spread()
			t.recruit(draw)
		}
		if t.k > 2 {
			t.spread()
		}
		shown, left := t.arrive(graph.Vertex(end))
		pays = min(shown, left)*edgesPerFlow > t.g.M()*len(t.in)
	}
}

// deal gives the neighbours of each source to its teams, in turn and in a random order.
func (t *teams) deal(first, end graph.Vertex) {
	for _, in := range t.in {
		clear(in)
	}
	for v := range t.single {
		t.single[v] = ^uint64(0)
	}
	for source := first; source < end; source++ {
		bit, neighbours := uint64(1)<<(source-first), t.g.Neighbours(source)
		t.single[source] &^= bit
		for turn, i := range t.rng.Perm(len(neighbours)) {
			t.in[turn%len(t.in)][neighbours[i]] |= bit
			t.single[neighbours[i]] &^= bit
		}
	}
}

// spread finds who is beside each team, and in none.
func (t *teams) spread() {
	for team, in := range t.in {
		for v := range graph.Vertex(t.g.N()) {
			beside := uint64(0)
			for _, u := range t.g.Neighbours(v) {
				beside |= in[u]
			}
			t.beside[team][v] = beside & t.single[v]
		}
	}
}

// recruit puts vertices in a team that they are beside. In every second draw it leaves half of
// them out, so that a team which comes later may still end a path with one.
func (t *teams) recruit(draw int) {
	for v := range t.single {
		joining := ^uint64(0)
		if draw%2 == 1 {
			joining = t.rng.Uint64()
		}
		first := t.rng.IntN(len(t.in))
		for turn := range t.in {
			team := (first + turn) % len(t.in)
			joined := t.beside[team][v] & t.single[v] & joining
			t.in[team][v] |= joined
			t.single[v] &^= joined
		}
	}
}

// arrive ends the doubt about each vertex before end that all teams get to, through different
// neighbours of it. It returns how many pairs that shows, and how many are left.
func (t *teams) arrive(end graph.Vertex) (shown, left int) {
	for v := range end {
		doubtful, all := t.doubtful[v], uint64(0)
		for team, in := range t.in {
			t.arrived[team] = in[v] & doubtful
		}
		for _, u := range t.g.Neighbours(v) {
			if all == doubtful {
				break
			}
			unused := doubtful
			all = doubtful
			for team := range t.in {
				taken := (t.in[team][u] | t.beside[team][u]) & unused &^ t.arrived[team]
				t.arrived[team] |= taken
				unused &^= taken
				all &= t.arrived[team]
			}
		}
		t.doubtful[v] &^= all
		shown, left = shown+bits.OnesCount64(all), left+bits.OnesCount64(t.doubtful[v])
	}
	return shown, left
}
