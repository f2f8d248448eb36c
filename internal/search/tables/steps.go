package tables

import (
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/bitset"
)

// steps has where one step leads from each vertex of a subgraph, as rows and as
// lists. Both hold the vertex itself. The matrix ends with an empty row.
type steps struct {
	rows  bitset.Matrix
	start []int32
	list  []int32 // padded to fours, as Matrix.Union wants

	// For sorting:
	byDegree         []int64
	filled, unsorted []int32
}

// load takes the subgraph on vertices, of a graph that has n. It leaves the
// scratch memory all 0, as it finds it.
func (s *steps) load(vertices []graph.Vertex, scratch *[]int32, n int, step func(graph.Vertex) []graph.Vertex) {
	if len(*scratch) < n {
		*scratch = make([]int32, n)
	}
	number := *scratch // from 1
	for v, original := range vertices {
		number[original] = int32(v + 1)
	}
	s.rows.Reset(len(vertices)+1, len(vertices))
	s.start, s.list = append(s.start[:0], 0), s.list[:0]
	for v, original := range vertices {
		row := s.rows.Row(v)
		row.Add(v)
		s.list = append(s.list, int32(v))
		for _, u := range step(original) {
			if number[u] != 0 {
				row.Add(int(number[u] - 1))
				s.list = append(s.list, number[u]-1)
			}
		}
		s.list = padded(s.list)
		s.start = append(s.start, int32(len(s.list)))
	}
	for _, original := range vertices {
		number[original] = 0
	}
}

// sortByDegree puts the best-linked vertices last in each list, after the vertex itself. The
// steps must be symmetric.
func (s *steps) sortByDegree() {
	n := len(s.start) - 1
	s.byDegree = s.byDegree[:0]
	for v := range n {
		s.byDegree = append(s.byDegree, int64(len(s.of(v)))<<32|int64(v))
	}
	slices.Sort(s.byDegree)
	s.filled, s.unsorted = append(s.filled[:0], s.start...), append(s.unsorted[:0], s.list...)
	unsorted := steps{start: s.start, list: s.unsorted}
	for _, key := range s.byDegree {
		v := int32(key)
		for _, u := range unsorted.others(int(v)) {
			s.filled[u]++
			s.list[s.filled[u]] = v
		}
	}
	for v, last := range s.filled[:n] {
		for at := last + 1; at < s.start[v+1]; at++ {
			s.list[at] = s.list[last]
		}
	}
}

// of returns the list of v, in which the last vertex may be repeated.
func (s *steps) of(v int) []int32 { return s.list[s.start[v]:s.start[v+1]] }

// others returns each vertex of the list of v once, but for v.
func (s *steps) others(v int) []int32 {
	list := s.of(v)
	for len(list) > 1 && list[len(list)-1] == list[len(list)-2] {
		list = list[:len(list)-1]
	}
	return list[1:]
}

// Row returns the row of v.
func (s *steps) Row(v int) bitset.Set { return s.rows.Row(v) }

// padded repeats the last entry until Matrix.Union takes the list.
func padded(list []int32) []int32 {
	const rowsAtOnce = 4
	for len(list)%rowsAtOnce != 0 {
		list = append(list, list[len(list)-1])
	}
	return list
}

// point gives each alive vertex the offset of its row, and each dead one that of
// the empty last row.
func (r *subgraph) point(offsets []uint32) {
	for v := range offsets {
		offsets[v] = r.emptyRow()
	}
	for v := range r.alive.All() {
		offsets[v] = r.near.Offset(v)
	}
}

func (r *subgraph) emptyRow() uint32 { return r.near.Offset(r.n) }
