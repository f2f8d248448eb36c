package proof

import (
	"math/bits"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/problem"
)

// A view is a subgraph with its own numbering, so that a case costs its own size
// and not the graph's. It never changes, and cases share it.
type view struct {
	graph   *graph.Graph
	origin  []graph.Vertex   // each vertex's number in the whole graph, ascending; nil if that is the view
	weights []int            // nil if all are 1
	posed   *problem.Problem // on graph; nil if there are no rules
}

func (v *view) original(u graph.Vertex) graph.Vertex {
	if v.origin == nil {
		return u
	}
	return v.origin[u]
}

func (v *view) weight(u graph.Vertex) int {
	if v.weights == nil {
		return 1
	}
	return v.weights[u]
}

// pass returns the work of visiting every vertex and edge.
func (v *view) pass() int { return v.graph.N() + 2*v.graph.M() }

// An openCase numbers its vertices as its view does. What it knows stays true as
// they are deleted.
type openCase struct {
	*view
	alive bitmap
	count int // of alive
	kept  []graph.Vertex
	void  bool // a kept vertex is not alive, so there is no club

	// few has the alive vertices, in place of alive, of a new case that is much
	// smaller than its view. Its first step gives it a view of its own.
	few []graph.Vertex

	needs      needs
	classes    classes
	relaxation *relaxation // nil if it has none
	table      *ballTable  // likewise
	judge      *judge      // likewise

	passed int // so many vertices at the start of a shard's order are not alive

	ceiling  []int // if not nil, no vertex's ball is worth more
	searched int   // the work of deletions since ceiling was set
}

func wholeCase(p *problem.Problem) *openCase {
	whole := &view{graph: p.Graph()}
	if len(p.Rules()) > 0 {
		whole.posed = p
	}
	if p.Weighted() {
		for _, v := range p.Graph().Vertices() {
			whole.weights = append(whole.weights, p.Weight(v))
		}
	}
	s := &openCase{view: whole, kept: slices.Clone(p.Required())}
	s.reviveAll()
	for _, v := range p.Excluded() {
		s.delete(v)
	}
	return s
}

func (s *openCase) reviveAll() {
	s.count = s.graph.N()
	s.alive = make(bitmap, wordsFor(s.count))
	for v := range graph.Vertex(s.count) {
		s.alive.add(v)
	}
}

func (s *openCase) delete(v graph.Vertex) {
	if s.alive.has(v) {
		s.alive.remove(v)
		s.count--
		s.void = s.void || slices.Contains(s.kept, v)
	}
}

// muchSmaller reports whether so few vertices deserve a view of their own.
func (v *view) muchSmaller(count int) bool { return count < v.graph.N()/2 }

// child returns the case that keeps v too, and has the given vertices alive.
func (s *openCase) child(v graph.Vertex, alive *set) *openCase {
	kept := append(slices.Clip(s.kept), v)
	if !hasAll(alive.bitmap, kept) {
		return &openCase{void: true}
	}
	child := &openCase{view: s.view, count: alive.size(), kept: kept}
	if s.muchSmaller(child.count) {
		child.few = slices.AppendSeq(make([]graph.Vertex, 0, child.count), alive.within(s.alive))
		slices.Sort(child.few)
	} else {
		child.alive = slices.Clone(alive.bitmap[:len(s.alive)])
		child.table = s.table.share()
	}
	return child
}

// shrink gives the case a view of just its alive vertices, if that is much smaller
// and no needs, classes or rows are tied to the old one.
func (s *openCase) shrink() {
	if !s.muchSmaller(s.count) || len(s.needs.list)+len(s.classes.list) > 0 || s.relaxation != nil {
		return
	}
	members := s.few
	if members == nil {
		members = slices.AppendSeq(make([]graph.Vertex, 0, s.count), s.alive.all())
	}
	small := &view{origin: make([]graph.Vertex, len(members))}
	if s.posed == nil {
		small.graph = induced(s.graph, members)
	} else {
		small.posed = s.posed.Induced(members)
		small.graph = small.posed.Graph()
	}
	for i, v := range members {
		small.origin[i] = s.original(v)
		if s.weights != nil {
			small.weights = append(small.weights, s.weights[v])
		}
	}
	kept := make([]graph.Vertex, len(s.kept))
	for i, v := range s.kept {
		position, _ := slices.BinarySearch(members, v)
		kept[i] = graph.Vertex(position)
	}
	*s = openCase{view: small, kept: kept}
	s.reviveAll()
}

// induced is [graph.Graph.Induced] at a cost that a hub among few members does not raise.
func induced(g *graph.Graph, members []graph.Vertex) *graph.Graph {
	const stepsPerLookup = 16 // of a binary search among a hub's neighbours
	neighbours := 0
	for _, v := range members {
		neighbours += g.Degree(v)
	}
	if neighbours/stepsPerLookup <= len(members)*len(members) {
		return g.Induced(members)
	}
	var arcs []graph.Arc
	for i, u := range members {
		for j, v := range members {
			if g.HasArc(u, v) {
				arcs = append(arcs, graph.Arc{From: graph.Vertex(i), To: graph.Vertex(j)})
			}
		}
	}
	sub, _ := graph.NewDirected(len(members), arcs) // the arcs are in range
	return sub
}

func hasAll(b bitmap, vertices []graph.Vertex) bool {
	for _, v := range vertices {
		if !b.has(v) {
			return false
		}
	}
	return true
}

// hopeless reports whether no club of the case within the set is worth more than limit.
// It may be asked about only the clubs that hold one more vertex.
func (s *openCase) hopeless(within *set, limit int, holding ...graph.Vertex) bool {
	if !hasAll(within.bitmap, s.kept) || s.weightOf(within, nil) <= limit || limit < 0 && within.size() == 0 {
		return true
	}
	if s.relaxation != nil {
		return s.relaxation.rulesOut(within, s.kept, holding)
	}
	return len(s.classes.list) > 0 && s.worth(within, limit) <= limit
}

// worth returns the worth of a set by the classes, or any number above limit if it is.
func (s *openCase) worth(within *set, limit int) int {
	worth := s.weightOf(within, s.classes.classed)
	for _, l := range s.classes.leftover {
		if within.has(l.vertex) {
			worth += l.weight
		}
	}
	start, metInARow := 0, 0
	for _, class := range s.classes.list {
		if worth > limit {
			break // before the sum can overflow
		}
		metInARow++
		if !slices.ContainsFunc(s.classes.members[start:class.end], within.has) {
			metInARow = 0
		} else if class.clash == 0 || metInARow < class.clash {
			worth += class.share
		}
		start = class.end
	}
	return worth
}

// weightOf returns the weight of the set's members outside except, which may be nil.
func (v *view) weightOf(s *set, except bitmap) (total int) {
	for _, i := range s.used {
		word := s.bitmap[i]
		if except != nil {
			word &^= except[i]
		}
		if v.weights == nil {
			total += bits.OnesCount64(word)
			continue
		}
		for ; word != 0; word &= word - 1 {
			total += v.weights[lowest(i, word)]
		}
	}
	return total
}
