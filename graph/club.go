package graph

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// This file is the last word on what a club is, so it shares no search with the
// solvers, not even BFS.

// Unreachable is the distance between vertices that no path joins.
const Unreachable = math.MaxInt32

// A FarPairError says why a set is no k-club: U and V are Distance apart in the
// subgraph that it induces.
type FarPairError struct {
	U, V           Vertex
	ULabel, VLabel string
	Distance       int // above K, perhaps Unreachable
	K              int
}

func (e *FarPairError) Error() string {
	if e.Distance == Unreachable {
		return fmt.Sprintf("not a %d-club: no path inside the set joins %q and %q", e.K, e.ULabel, e.VLabel)
	}
	return fmt.Sprintf("not a %d-club: %q and %q are %d apart inside the set", e.K, e.ULabel, e.VLabel, e.Distance)
}

// CheckClub returns nil if set induces a subgraph of diameter at most k, and a
// [*FarPairError] if not. A repeated or unknown vertex is a plain error.
func (g *Graph) CheckClub(set []Vertex, k int) error {
	if k < 0 {
		return fmt.Errorf("k must not be negative, got %d", k)
	}
	set = slices.Sorted(slices.Values(set))
	for i, v := range set {
		if v < 0 || int(v) >= g.N() {
			return fmt.Errorf("vertex %d is outside a graph of %d vertices", v, g.N())
		}
		if i > 0 && v == set[i-1] {
			return fmt.Errorf("vertex %q is in the set twice", g.Label(v))
		}
	}
	sub := g.Induced(set)
	pair, found := sub.farPair(min(k, len(set)))
	if !found {
		return nil
	}
	u, v := set[min(pair.U, pair.V)], set[max(pair.U, pair.V)]
	return &FarPairError{u, v, g.Label(u), g.Label(v), int(sub.distances(pair.U)[pair.V]), k}
}

// Diameter returns the largest distance between two vertices, or Unreachable
// if g is not connected.
func (g *Graph) Diameter() int {
	if g.N() == 0 {
		return 0
	}
	// The farthest vertex from a far vertex is most often the answer already.
	from := g.distances(0)
	end := Vertex(slices.Index(from, slices.Max(from)))
	for {
		diameter := int(slices.Max(g.distances(end)))
		if diameter == Unreachable {
			return Unreachable
		}
		pair, found := g.farPair(diameter)
		if !found {
			return diameter
		}
		end = pair.U
	}
}

// farPair looks for two vertices more than k apart. It searches from 256
// sources at once: bit s of reach[v] says that source s has got to v.
func (g *Graph) farPair(k int) (Edge, bool) {
	type lanes [4]uint64
	reach, next := make([]lanes, g.N()), make([]lanes, g.N())
	for sources := range slices.Chunk(g.outsideCentralBall(k), 256) {
		clear(reach)
		var all lanes
		for s, v := range sources {
			reach[v][s/64] = 1 << (s % 64)
			all[s/64] |= 1 << (s % 64)
		}
		for step, grew := 0, true; step < k && grew; step++ {
			grew = false
			for v, r := range reach {
				if r != all {
					a, b, c, d := r[0], r[1], r[2], r[3]
					for _, u := range g.Neighbours(Vertex(v)) {
						from := &reach[u]
						a, b, c, d = a|from[0], b|from[1], c|from[2], d|from[3]
					}
					r = lanes{a, b, c, d}
					grew = grew || r != reach[v]
				}
				next[v] = r
			}
			reach, next = next, reach
		}
		for v, r := range reach {
			for i := range r {
				if missed := all[i] &^ r[i]; missed != 0 {
					return Edge{sources[64*i+bits.TrailingZeros64(missed)], Vertex(v)}, true
				}
			}
		}
	}
	return Edge{}, false
}

// outsideCentralBall returns vertices that include an end of every pair more
// than k apart. Two vertices within k/2 of one vertex (or of one edge, for odd
// k) are no such pair, and most of a large club lies that close to its hubs.
func (g *Graph) outsideCentralBall(k int) []Vertex {
	outside := g.Vertices()
	if g.N() <= 1024 {
		return outside
	}
	slices.SortFunc(outside, func(u, v Vertex) int { return cmp.Compare(g.Degree(v), g.Degree(u)) })
	hubs := slices.Clone(outside[:8])
	var from [][]int32
	for i := 0; i < len(hubs) && len(outside) > 256; i++ {
		from = append(from, g.distances(hubs[i]))
		for j := range from {
			if j != i && (k%2 == 0 || !g.Adjacent(hubs[i], hubs[j])) {
				continue
			}
			var rest []Vertex
			for v := range Vertex(g.N()) {
				if int(min(from[i][v], from[j][v])) > k/2 {
					rest = append(rest, v)
				}
			}
			if len(rest) < len(outside) {
				outside = rest
			}
		}
	}
	return outside
}

func (g *Graph) distances(source Vertex) []int32 {
	dist := slices.Repeat([]int32{Unreachable}, g.N())
	dist[source] = 0
	for queue := append(make([]Vertex, 0, g.N()), source); len(queue) > 0; queue = queue[1:] {
		for _, u := range g.Neighbours(queue[0]) {
			if dist[u] == Unreachable {
				dist[u], queue = dist[queue[0]]+1, append(queue, u)
			}
		}
	}
	return dist
}
