package problem

import (
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/option"
	"github.com/kclub/kclub/internal/search/tables"
)

// maxFaultTolerantK is the largest k at which a flow counts disjoint short paths.
const maxFaultTolerantK = 4

// disjointPaths returns a rule that asks for several short paths between members.
func disjointPaths(name string, field option.Name, feature Features, j joining) Rule {
	needs := tables.Needs{Paths: j.paths, EdgeIsEnough: j.edgeIsEnough}
	validate := func(k int) error {
		switch {
		case j.paths < 1:
			return option.Errorf("%s must be at least 1, got %d", field, j.paths)
		case k > maxFaultTolerantK:
			return option.Errorf("%s needs k of at most %d, not %d: from k=%d, even checking a set is NP-hard",
				field, maxFaultTolerantK, k, maxFaultTolerantK+1)
		}
		return nil
	}
	return Rule{
		Name: name, Partners: j.partners, Spans: true,
		Table:   func() Table { return tables.NewPaths(needs) },
		Finder:  func(g *graph.Graph, k int) Finder { return tables.NewPathFinder(g, k, needs) },
		builtIn: builtIn{option: field, feature: feature, joining: j, validate: validate, check: checkPaths},
	}
}

// partners counts the paths of a pair by a flow, unless a tree shows enough.
func (j joining) partners(alive *graph.Graph, k int) func(u, v graph.Vertex) bool {
	const flowsPerTree = 2 // a tree costs more than a flow, so it waits for a vertex that is asked about often
	tree, flow := newTree(alive), newFlow(alive, k)
	root, asked := none, 0
	return func(u, v graph.Vertex) bool {
		if u != root {
			root, asked = u, 0
		}
		asked++
		if asked == flowsPerTree {
			tree.grow(u, k-1)
		}
		if asked >= flowsPerTree && tree.shows(v, j.paths) {
			return true
		}
		_, tooFew := flow.cutBelow(u, v, j.besides(alive.Adjacent(u, v)))
		return !tooFew
	}
}

// besides returns how many paths a pair needs besides an edge between the two.
func (j joining) besides(adjacent bool) int {
	switch {
	case !adjacent:
		return j.paths
	case j.edgeIsEnough:
		return 0
	}
	return j.paths - 1
}

// checkPaths looks for a pair with too few disjoint short paths. Teams settle most of the
// pairs, and a flow decides the others.
func checkPaths(ctx context.Context, p *Problem, set []graph.Vertex) error {
	g := p.graph.Induced(set)
	teams, flow := newTeams(g, p.k, p.joining.paths), newFlow(g, p.k)
	for u := range graph.Vertex(g.N()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if u%batchSize == 0 {
			teams.show(u)
		}
		for v := range u {
			if teams.doubtful[v]>>(u%batchSize)&1 == 0 {
				continue
			}
			adjacent := g.Adjacent(u, v)
			if cut, small := flow.cutBelow(v, u, p.Paths(adjacent)); small {
				return p.tooFewPaths(set, v, u, cut, adjacent)
			}
		}
	}
	return nil
}

// tooFewPaths words a violation, given by positions in set.
func (p *Problem) tooFewPaths(set []graph.Vertex, u, v graph.Vertex, cut []graph.Vertex, adjacent bool) error {
	var lost []graph.Vertex
	for _, r := range cut {
		lost = append(lost, set[r])
	}
	slices.Sort(lost)

	without := ""
	if lost != nil {
		without = " once it loses " + p.quoted(lost)
	}
	apart := ""
	if adjacent {
		apart = ", other than their edge,"
	}
	found := violation("not a %s: %q and %q have no path of at most %d edges%s inside the set%s",
		p.variant.Noun(p.k), p.graph.Label(set[u]), p.graph.Label(set[v]), p.k, apart, without)
	found.Pair, found.Lost = []graph.Vertex{set[u], set[v]}, lost
	return found
}

// none is no vertex.
const none graph.Vertex = -1

// A tree is a breadth-first tree. Its paths to vertices of different branches
// share only the root.
type tree struct {
	g       *graph.Graph
	branch  []graph.Vertex // the neighbour of the root that each vertex hangs from, or none
	depth   []int
	size    []int // of each branch
	queue   []graph.Vertex
	counted []graph.Vertex
}

func newTree(g *graph.Graph) *tree {
	return &tree{g: g, branch: make([]graph.Vertex, g.N()), depth: make([]int, g.N()), size: make([]int, g.N())}
}

// grow makes the tree of the given height. Where a vertex has the choice, it
// hangs from a small branch, since even branches show more paths.
func (t *tree) grow(root graph.Vertex, height int) {
	for v := range t.branch {
		t.branch[v] = none
	}
	t.branch[root], t.depth[root] = root, 0
	t.queue = append(t.queue[:0], root)
	for head := 0; head < len(t.queue) && len(t.queue) < t.g.N(); head++ {
		parent := t.queue[head]
		if t.depth[parent] == height {
			return
		}
		branch, depth := t.branch[parent], t.depth[parent]+1
		for _, v := range t.g.Neighbours(parent) {
			switch {
			case parent == root:
				t.branch[v], t.depth[v], t.size[v] = v, depth, 1
				t.queue = append(t.queue, v)
			case t.branch[v] == none:
				t.branch[v], t.depth[v] = branch, depth
				t.size[branch]++
				t.queue = append(t.queue, v)
			case t.depth[v] == depth && t.size[branch] < t.size[t.branch[v]]:
				// v has no children yet, so it can move.
				t.size[t.branch[v]]--
				t.branch[v] = branch
				t.size[branch]++
			}
		}
	}
}

// shows reports whether v has neighbours in that many branches, each of which
// gives a path from the root. An edge from the root is v's own branch.
func (t *tree) shows(v graph.Vertex, paths int) bool {
	t.counted = t.counted[:0]
	for _, u := range t.g.Neighbours(v) {
		branch := t.branch[u]
		if branch == none {
			continue
		}
		if t.depth[u] == 0 {
			branch = v
		}
		if !slices.Contains(t.counted, branch) {
			t.counted = append(t.counted, branch)
		}
		if len(t.counted) == paths {
			return true
		}
	}
	return false
}
