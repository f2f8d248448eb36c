package draw

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/kclub/kclub/graph"
)

// The most that a picture holds and stays readable.
const (
	maxMembers    = 250
	maxNeighbours = 80
	maxEdges      = 1500
	maxLabels     = 110
	fewLabels     = 30 // for a club of more than maxLabels members
)

// A scene is the part of a graph that the picture of a club shows.
type scene struct {
	vertices []graph.Vertex // the members that are drawn, then the neighbours
	members  int            // how many of vertices are members
	labelled []bool         // for each of vertices
	sub      *graph.Graph   // the edges that are drawn, on positions in vertices

	allMembers, allNeighbours int
	allEdges                  int // among vertices
}

func newScene(g *graph.Graph, club []graph.Vertex) (scene, error) {
	club = slices.Compact(slices.Sorted(slices.Values(club)))
	inClub, links := make([]bool, g.N()), make([]int, g.N())
	for _, v := range club {
		if v < 0 || int(v) >= g.N() {
			return scene{}, fmt.Errorf("vertex %d is outside a graph of %d vertices", v, g.N())
		}
		inClub[v] = true
		for _, u := range g.Neighbours(v) {
			links[u]++
		}
	}
	byLinks := func(u, v graph.Vertex) int { return cmp.Or(links[v]-links[u], int(u-v)) }
	sc := scene{allMembers: len(club)}
	slices.SortFunc(club, byLinks)
	members, reached := connectedCore(g, club)
	slices.SortFunc(members, byLinks)
	var neighbours []graph.Vertex
	for v := range graph.Vertex(g.N()) {
		if !inClub[v] && links[v] > 0 {
			sc.allNeighbours++
			if reached[v] {
				neighbours = append(neighbours, v)
			}
		}
	}
	slices.SortFunc(neighbours, byLinks)
	sc.members, sc.vertices = len(members), slices.Concat(members, neighbours[:min(len(neighbours), maxNeighbours)])

	labels := len(sc.vertices)
	if sc.members > maxLabels {
		labels = fewLabels
	} else if labels > maxLabels {
		labels = sc.members
	}
	sc.labelled = make([]bool, len(sc.vertices))
	for i := range labels {
		sc.labelled[i] = true
	}
	sub := g.Induced(sc.vertices)
	sc.allEdges = sub.M()
	var err error
	sc.sub, err = thin(sub)
	return sc, err
}

// connectedCore picks up to maxMembers of the ranked members: each time the
// first that is adjacent to one already picked, so that the picture holds
// together. It also marks the vertices that are adjacent to those.
func connectedCore(g *graph.Graph, ranked []graph.Vertex) (core []graph.Vertex, reached []bool) {
	reached = make([]bool, g.N())
	for len(ranked) > 0 && len(core) < maxMembers {
		i := max(0, slices.IndexFunc(ranked, func(v graph.Vertex) bool { return reached[v] }))
		for _, u := range g.Neighbours(ranked[i]) {
			reached[u] = true
		}
		core = append(core, ranked[i])
		ranked = slices.Delete(ranked, i, i+1)
	}
	return core, reached
}

// thin returns g with at most maxEdges edges: a breadth-first spanning forest,
// and a seeded sample of the others.
func thin(g *graph.Graph) (*graph.Graph, error) {
	if g.M() <= maxEdges {
		return g, nil
	}
	var kept, others []graph.Edge
	visited := make([]bool, g.N())
	for _, component := range g.Components() {
		for _, v := range component {
			visited[v] = true
			tied := false
			for _, u := range g.Neighbours(v) {
				switch {
				case !visited[u]:
				case tied:
					others = append(others, graph.Edge{U: u, V: v})
				default:
					kept, tied = append(kept, graph.Edge{U: u, V: v}), true
				}
			}
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	return graph.New(g.N(), append(kept, others[:maxEdges-len(kept)]...))
}

// omissions says what the picture leaves out, or nothing if it is whole.
func (sc scene) omissions() string {
	var notes []string
	if sc.members < sc.allMembers {
		notes = append(notes, fmt.Sprintf("Only %d of the %s members are drawn, chosen for their many links within the club.",
			sc.members, grouped(sc.allMembers)))
	}
	if drawn := len(sc.vertices) - sc.members; drawn < sc.allNeighbours {
		notes = append(notes, fmt.Sprintf("Only %d of the %s are drawn, chosen for their many links to the club.",
			drawn, counted(sc.allNeighbours, "neighbour")))
	}
	if sc.sub.M() < sc.allEdges {
		notes = append(notes, fmt.Sprintf("Only %s of the %s edges among these vertices are drawn.",
			grouped(sc.sub.M()), grouped(sc.allEdges)))
	}
	if labels := slices.Index(sc.labelled, false); labels == sc.members {
		notes = append(notes, "Only members are labelled.")
	} else if labels >= 0 {
		notes = append(notes, fmt.Sprintf("Only the %d members with the most links are labelled.", labels))
	}
	return strings.Join(notes, " ")
}
