// Package start has the heuristics, and the one way in which a solve, an export
// and a comparison of heuristics find their first club.
package start

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
)

// A Method names a heuristic.
type Method string

// The methods. Each published one has a file of its own, which describes it.
const (
	Constellation Method = "constellation"
	Drop          Method = "drop"
	KCliqueDrop   Method = "kclique-drop"
	LocalDrop     Method = "local-drop"
	VCover        Method = "vcover"
	Inc           Method = "inc"
	Star          Method = "star"
	Ball          Method = "ball"
	Best          Method = "best"

	// None finds no club.
	None Method = "none"
	// Component is the part of Best that solves trees, and components that are clubs.
	Component Method = "component"
	// LocalSearch is the part of Best that comes after the Quick methods.
	LocalSearch Method = "local-search"
)

// Settings are for the methods that draw at random.
type Settings struct {
	Seed uint64
	P    int // tries from each vertex in a pass; 0 means 1
	Q    int // passes; 0 means 1
}

// A plain problem is all that the published methods know of.
type plain struct {
	g *graph.Graph
	k int
	Settings
	hurried bool // the method is a part of Best
}

// spent reports whether the method has a budget, and has used it up by visiting so many vertices.
func (p plain) spent(visits int) bool {
	const (
		visitsPerElement = 8       // for each vertex and edge: about as long as reading the graph
		freeVisits       = 1 << 22 // some hundredths of a second
	)
	return p.hurried && visits > freeVisits+visitsPerElement*(p.g.N()+p.g.M())
}

type heuristic struct {
	method Method
	run    func(context.Context, plain) ([]graph.Vertex, error)
}

func heuristics() []heuristic {
	return []heuristic{
		{Constellation, constellation},
		{Drop, drop},
		{KCliqueDrop, kCliqueDrop},
		{LocalDrop, localDrop},
		{VCover, vCover},
		{Inc, inc},
		{Star, star},
		{Ball, largestBall},
	}
}

// Methods lists the heuristics that a user can name.
func Methods() (methods []Method) {
	for _, h := range heuristics() {
		methods = append(methods, h.method)
	}
	return append(methods, Best)
}

// Quick lists the methods that [Best] begins with on g: those that cost next to
// nothing at its size.
func Quick(g *graph.Graph) []Method {
	const quickDrop = 256 // up to here, a ball is one vector register
	if g.N() > quickDrop {
		return []Method{Constellation, Ball}
	}
	return []Method{Constellation, Ball, Drop}
}

// ErrTooLarge says that a graph is past a method's limit.
var ErrTooLarge = errors.New("the graph is too large")

// Hub returns the first vertex of maximum degree.
func Hub(g *graph.Graph) (hub graph.Vertex) {
	for v := range graph.Vertex(g.N()) {
		if g.Degree(v) > g.Degree(hub) {
			hub = v
		}
	}
	return hub
}

// load gives balls the subgraph on vertices, and returns all of them as a set.
func (p plain) load(balls *ballmatrix.Balls, vertices []graph.Vertex) (bitset.Set, error) {
	if len(vertices) > ballmatrix.MaxVertices {
		return nil, fmt.Errorf("%w: it needs the distances among %d vertices (limit %d); use %s", ErrTooLarge, len(vertices), ballmatrix.MaxVertices, Best)
	}
	balls.Load(p.g, p.k, slices.Sorted(slices.Values(vertices)))
	all := bitset.New(len(vertices))
	all.Fill(len(vertices))
	return all, nil
}
