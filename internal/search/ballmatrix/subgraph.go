package ballmatrix

import (
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/bitset"
)

// A Subgraph is a renumbered part of a graph, laid out for the vector kernels.
// The zero value is ready for Load, and later Loads reuse its memory.
type Subgraph struct {
	// Vertices maps the numbers used here to those of the loaded graph.
	Vertices []graph.Vertex

	inner    int     // how many vertices paths may pass through: they come first
	position []int32 // of each vertex of the graph, plus 1; 0 between calls
	start    []int32
	list     []int32 // closed neighbourhoods, padded to fours with their first entry
}

// Load takes the subgraph of g on vertices.
func (s *Subgraph) Load(g *graph.Graph, vertices []graph.Vertex) {
	s.LoadWithRim(g, vertices, nil)
}

// LoadWithRim also takes a rim: further vertices, each beside one of the others,
// at which a path may end but through which none passes.
func (s *Subgraph) LoadWithRim(g *graph.Graph, vertices, rim []graph.Vertex) {
	s.Vertices = append(append(s.Vertices[:0], vertices...), rim...)
	s.inner = len(vertices)
	if len(s.position) < g.N() {
		s.position = make([]int32, g.N())
	}
	inner := s.Vertices[:s.inner]
	for v, original := range inner {
		s.position[original] = int32(v + 1)
	}
	s.start = append(s.start[:0], 0)
	s.list = s.list[:0]
	for v, original := range s.Vertices {
		if v < s.inner {
			s.list = append(s.list, int32(v))
		}
		s.appendNeighbours(g, original)
		for len(s.list)%4 != 0 {
			s.list = append(s.list, s.list[s.start[v]])
		}
		s.start = append(s.start, int32(len(s.list)))
	}
	for _, original := range inner {
		s.position[original] = 0
	}
}

// appendNeighbours lists the inner neighbours of a vertex of g. A hub costs no
// more than the subgraph has vertices.
func (s *Subgraph) appendNeighbours(g *graph.Graph, original graph.Vertex) {
	const readsPerSearch = 32 // a binary search costs about as much as reading this many neighbours
	neighbours := g.Neighbours(original)
	if len(neighbours) > readsPerSearch*s.inner {
		for u, other := range s.Vertices[:s.inner] {
			if g.Adjacent(original, other) {
				s.list = append(s.list, int32(u))
			}
		}
		return
	}
	// Each is written, and the end moves past it only if it is loaded: that needs no branch.
	end := len(s.list)
	list, position := slices.Grow(s.list, len(neighbours))[:end+len(neighbours)], s.position
	for _, u := range neighbours {
		list[end] = position[u] - 1
		end += int(min(position[u], 1))
	}
	s.list = list[:end]
}

// N returns the number of loaded vertices.
func (s *Subgraph) N() int { return len(s.Vertices) }

// LoadWork returns about how much work the last Load took, in the units of a [Sweeper].
func (s *Subgraph) LoadWork() int {
	const workPerEntry = 16
	return workPerEntry * len(s.list)
}

// Neighbourhood returns v, perhaps several times, and its neighbours.
func (s *Subgraph) Neighbourhood(v int) []int32 { return s.list[s.start[v]:s.start[v+1]] }

// Neighbours returns each neighbour of v once. There must be no rim.
func (s *Subgraph) Neighbours(v int) []int32 {
	list := s.Neighbourhood(v)[1:]
	for len(list) > 0 && int(list[len(list)-1]) == v {
		list = list[:len(list)-1]
	}
	return list
}

// StepWork returns about how much work one step of a sweep takes.
func (s *Subgraph) StepWork() int { return SweepWork(s.N(), len(s.list)/2, 1) }

// Originals appends the graph's vertices for set to dst.
func (s *Subgraph) Originals(dst []graph.Vertex, set bitset.Set) []graph.Vertex {
	for v := range set.All() {
		dst = append(dst, s.Vertices[v])
	}
	return dst
}

// Mark makes dst the set of the loaded vertices that are among originals.
func (s *Subgraph) Mark(dst bitset.Set, originals []graph.Vertex) {
	for _, v := range originals {
		s.position[v] = 1
	}
	clear(dst)
	for v, original := range s.Vertices {
		if s.position[original] != 0 {
			dst.Add(v)
		}
	}
	for _, v := range originals {
		s.position[v] = 0
	}
}
