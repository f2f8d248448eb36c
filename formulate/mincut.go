package formulate

import (
	"math"

	"github.com/kclub/kclub/graph"
)

// minimumCut returns a lightest set that meets every i-j path of at most k <= 4
// edges, if it weighs less than limit. That is all common neighbours, plus a
// minimum vertex cut in the network N(i) -> N(j) and, for k = 4, N(i) -> M ->
// N(j), where M is adjacent to neither. A cut in the graph itself would pay for
// longer paths too.
func (s *separator) minimumCut(i, j graph.Vertex, limit float64) (cut []graph.Vertex, light bool) {
	beside := func(bfs *graph.BFS, v graph.Vertex) bool {
		d, reached := bfs.Distance(v)
		return reached && d <= 1
	}
	for _, r := range s.g.Neighbours(j) {
		if beside(s.fromI, r) {
			cut, limit = append(cut, r), limit-s.value[r]
		}
	}
	if s.k == 2 || limit <= 0 {
		return cut, limit > 0
	}

	net := &s.network
	net.reset(s.value)
	s.fromJ.Ball(s.k-2, j)
	for _, a := range s.g.Neighbours(i) {
		if beside(s.fromJ, a) {
			continue
		}
		for _, v := range s.g.Neighbours(a) {
			if _, leadsOn := s.fromJ.Distance(v); !leadsOn || beside(s.fromI, v) {
				continue
			}
			if !net.has(a) {
				net.arc(source, net.in(a), math.Inf(1))
			}
			isNew := !net.has(v)
			net.arc(net.in(a)+1, net.in(v), math.Inf(1))
			if !isNew || beside(s.fromJ, v) {
				continue
			}
			for _, b := range s.g.Neighbours(v) {
				if beside(s.fromJ, b) && !beside(s.fromI, b) {
					net.arc(net.in(v)+1, net.in(b), math.Inf(1))
				}
			}
		}
	}
	for _, b := range s.g.Neighbours(j) {
		if net.has(b) {
			net.arc(net.in(b)+1, sink, math.Inf(1))
		}
	}
	for pushed := 1.0; pushed > 0; {
		pushed = net.augment()
		if limit -= pushed; limit <= 0 {
			return nil, false
		}
	}
	for _, v := range net.vertices {
		if net.via[net.in(v)] != unreached && net.via[net.in(v)+1] == unreached {
			cut = append(cut, v)
		}
	}
	return cut, true
}

// A network is a flow network in which each vertex is an arc, from node in(v) to
// node in(v)+1, with the vertex's value as its capacity.
type network struct {
	value    []float64
	vertices []graph.Vertex
	node     []int32 // in(v); 0 if v is not in the network
	first    []int32 // each node's last arc
	arcs     []arc   // arc a^1 is the reverse of arc a
	via      []int32 // the arc by which augment reached each node
	queue    []int32
}

type arc struct {
	to, next int32
	spare    float64
}

const (
	source, sink = 0, 1
	unreached    = -1
)

func (n *network) reset(value []float64) {
	if n.node == nil {
		n.node = make([]int32, len(value))
	}
	for _, v := range n.vertices {
		n.node[v] = 0
	}
	n.value, n.vertices, n.arcs, n.first = value, n.vertices[:0], n.arcs[:0], append(n.first[:0], -1, -1)
}

func (n *network) has(v graph.Vertex) bool { return n.node[v] != 0 }

// in adds v if it is new.
func (n *network) in(v graph.Vertex) int32 {
	if !n.has(v) {
		n.node[v], n.vertices, n.first = int32(len(n.first)), append(n.vertices, v), append(n.first, -1, -1)
		n.arc(n.node[v], n.node[v]+1, n.value[v])
	}
	return n.node[v]
}

func (n *network) arc(from, to int32, capacity float64) {
	n.arcs = append(n.arcs, arc{to, n.first[from], capacity}, arc{from, n.first[to], 0})
	n.first[from], n.first[to] = int32(len(n.arcs)-2), int32(len(n.arcs)-1)
}

// augment pushes flow along a shortest path, and returns how much. After it
// returns 0, via marks the source's side of a minimum cut.
func (n *network) augment() float64 {
	n.via = n.via[:0]
	for range n.first {
		n.via = append(n.via, unreached)
	}
	n.via[source], n.queue = 0, append(n.queue[:0], source)
	for head := 0; head < len(n.queue) && n.via[sink] == unreached; head++ {
		for a := n.first[n.queue[head]]; a >= 0; a = n.arcs[a].next {
			if to := n.arcs[a].to; n.via[to] == unreached && n.arcs[a].spare > 1e-9 {
				n.via[to], n.queue = a, append(n.queue, to)
			}
		}
	}
	if n.via[sink] == unreached {
		return 0
	}
	pushed := math.Inf(1)
	for at := int32(sink); at != source; at = n.arcs[n.via[at]^1].to {
		pushed = min(pushed, n.arcs[n.via[at]].spare)
	}
	for at := int32(sink); at != source; at = n.arcs[n.via[at]^1].to {
		n.arcs[n.via[at]].spare -= pushed
		n.arcs[n.via[at]^1].spare += pushed
	}
	return pushed
}
