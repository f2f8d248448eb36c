package proof

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/dev/oracle"
	"github.com/kclub/kclub/problem"
)

// posed returns small cases of every kind that a proof can be about.
func posed(countOfEach, maxN int) (cases []oracle.Posed) {
	for _, features := range oracle.Everything() {
		if features&(problem.SideConstraints|oracle.Signed) != 0 {
			continue
		}
		for c := range oracle.Variants(countOfEach, maxN, features) {
			cases = append(cases, c)
		}
	}
	return cases
}

// originals returns a case's alive and kept vertices, as the graph numbers them.
func originals(s *openCase) (alive, kept oracle.Set) {
	if s.void {
		return 0, 0
	}
	for _, v := range slices.AppendSeq(slices.Clone(s.few), s.alive.all()) {
		alive |= 1 << s.original(v)
	}
	for _, v := range s.kept {
		kept |= 1 << s.original(v)
	}
	return alive, kept
}

func randomStep(p *problem.Problem, rng *rand.Rand) string {
	vertices := func(most int) (text string) {
		for range 1 + rng.IntN(most) {
			text += fmt.Sprint(" ", 1+rng.IntN(p.Graph().N()))
		}
		return text
	}
	share := func() int { return p.Weight(graph.Vertex(rng.IntN(p.Graph().N()))) / (1 + rng.IntN(2)) }
	switch rng.IntN(20) {
	case 0:
		return "branch" + vertices(1) + " name"
	case 1:
		return "link"
	case 2:
		return "close"
	case 3:
		return "keep" + vertices(2)
	case 4, 5:
		return "colour" + vertices(2) + "," + vertices(3)
	case 6, 7:
		return fmt.Sprintf("share %d:%s, %d:%s,", share(), vertices(3), share(), vertices(2))
	case 8:
		return "colour" + vertices(1) + "|" + vertices(2) + "|" + vertices(1) + "|"
	case 9:
		return fmt.Sprintf("share %d:%s|%s|, %d:%s|%s|%s|,", share(), vertices(1), vertices(1), share(), vertices(1), vertices(1), vertices(2))
	case 10:
		return "meet"
	case 13, 14, 15:
		up, down := 1+rng.IntN(3), 1+rng.IntN(2)
		row := func() string {
			return fmt.Sprintf(" %d:%s%s,", share()*up/down, vertices(2), strings.ReplaceAll(vertices(2), " ", " via "))
		}
		return fmt.Sprintf("relax %d/%d,%s%s %d:%s,", up, down, row(), row(), share(), vertices(2))
	case 11, 12:
		return "dominate" + vertices(1) + ":" + vertices(1)
	}
	return "delete" + vertices(3)
}

// This is the whole of soundness: whatever is tried, no accepted step loses a
// club that is worth more than the claim. Only domination may lose one that is not the best.
func TestNoAcceptedStepLosesABetterClub(t *testing.T) {
	t.Parallel()
	accepted := map[string]int{}
	for _, c := range posed(60, 10) {
		p, rng := c.Problem(), rand.New(rand.NewPCG(uint64(c.Seed), 1))
		best, _ := c.Best()
		if best == nil {
			continue
		}
		value := max(p.NoClub(), p.Value(best[0].Vertices())-1)
		if c.Seed%3 == 0 {
			value -= value / 4
		}
		var better []oracle.Set
		for s := oracle.Set(1); s < 1<<c.Graph.N(); s++ {
			if p.Value(s.Vertices()) > value && c.Allows(s) {
				better = append(better, s)
			}
		}
		checker := &checker{claim: &claim{problem: p, version: clashVersion, value: value, roomyTable: c.Seed % 2 * roomyTable}}
		open := []*openCase{wholeCase(p)}
		for try := 0; try < 400 && len(open) > 0; try++ {
			i, line := rng.IntN(len(open)), randomStep(p, rng)
			opened, err := checker.step(t.Context(), open[i], []byte(line))
			switch {
			case err != nil:
				open[i].classes, open[i].relaxation = classes{}, nil // a refusal ends a real check, so it leaves them half made
				continue
			case opened != nil:
				open = append(open, opened)
			case line == "close":
				open = slices.Delete(open, i, i+1)
			}
			accepted[strings.Fields(line)[0]]++
			if strings.HasPrefix(line, "dominate") {
				better = best
			}
			for _, club := range better {
				holds := func(s *openCase) bool {
					alive, kept := originals(s)
					return club&^alive == 0 && kept&^club == 0
				}
				if !slices.ContainsFunc(open, holds) {
					t.Fatalf("%v, value %d: %q loses %v", c, value, line, club.Vertices())
				}
			}
		}
	}
	if len(accepted) != 10 {
		t.Errorf("some kind of step was never accepted: %v", accepted)
	}
}

// reaches follows the definition: is there a path from u to v of at most k arcs
// within the set, other than an arc from u to v if detour is asked for?
func reaches(p *problem.Problem, u, v graph.Vertex, within oracle.Set, detour bool) bool {
	reached := oracle.Set(1 << u)
	for range p.K() {
		for _, from := range reached.Vertices() {
			next := p.Graph().Neighbours(from)
			if p.Directed() {
				next = p.Graph().Successors(from)
			}
			step := oracle.SetOf(next) & within
			if detour && from == u {
				step &^= 1 << v
			}
			reached |= step
		}
	}
	return reached&(1<<v) != 0
}

func joined(p *problem.Problem, u, v graph.Vertex, alive oracle.Set) bool {
	if !reaches(p, u, v, alive, false) || !reaches(p, v, u, alive, false) {
		return false
	}
	if u == v || p.Paths(false) == 1 {
		return true
	}
	paths := p.Paths(p.Graph().Adjacent(u, v))
	for lost := range alive + 1 {
		if lost.Len() < paths && lost&(1<<u|1<<v) == 0 && !reaches(p, u, v, alive&^lost, true) {
			return false
		}
	}
	return true
}

func TestPartnersFollowTheDefinition(t *testing.T) {
	t.Parallel()
	for _, c := range posed(60, 9) {
		if len(c.Options.Rules)+len(c.Options.Require)+len(c.Options.Exclude) > 0 {
			continue
		}
		p := c.Problem()
		checker := &checker{claim: &claim{problem: p}, openCase: wholeCase(p)}
		checker.delete(graph.Vertex(c.Seed % c.Graph.N()))
		alive, _ := originals(checker.openCase)
		if c.Seed%2 == 0 {
			checker.tabulate(t.Context())
		}
		for _, v := range alive.Vertices() {
			partners := checker.exactPartners(v)
			for _, u := range alive.Vertices() {
				if partners.has(u) != joined(p, u, v, alive) {
					t.Fatalf("%v: wrong about %d and %d among %v", c, u, v, alive.Vertices())
				}
			}
		}
	}
}

func TestNeedsFollowTheDefinition(t *testing.T) {
	for c := range oracle.Cases(400, 20) {
		p, err := problem.New(c.Graph, c.K, problem.Options{})
		if err != nil {
			t.Fatal(err)
		}
		checker := &checker{claim: &claim{problem: p}, openCase: wholeCase(p)}
		checker.kept = []graph.Vertex{0}
		checker.link(t.Context())
		near := c.Reach(0, c.All())
		if alive, _ := originals(checker.openCase); alive != near {
			t.Fatalf("%v: %v are alive", c, alive.Vertices())
		}
		for _, v := range near.Vertices() {
			var want []graph.Vertex
			for _, r := range c.Graph.Neighbours(0) {
				if r != v && c.Reach(0, near&^(1<<r))&(1<<v) == 0 {
					want = append(want, r)
				}
			}
			if got := slices.Collect(checker.needs.of(v)); !slices.Equal(got, want) {
				t.Fatalf("%v: %d needs %v, want %v", c, v, got, want)
			}
		}
	}
}

// These graphs take several batches, which those of the brute force do not.
func TestTableAndCeilingAgreeWithSearches(t *testing.T) {
	for seed := range 16 {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		g := oracle.Random(300+rng.IntN(400), 4, rng)
		p, err := problem.New(g, 1+seed/2, problem.Options{})
		if err != nil {
			t.Fatal(err)
		}
		c := &checker{claim: &claim{problem: p, value: g.N()}, openCase: wholeCase(p)}
		for range 100 {
			c.delete(graph.Vertex(rng.IntN(g.N())))
		}
		c.tabulate(t.Context())
		c.payForCeiling(p.K() * c.pass())
		for v := range c.alive.all() {
			ball := slices.Sorted(c.nearWithNeeds(v, bySearch).within(c.alive))
			if !slices.Equal(ball, slices.Collect(c.table.row(v).all())) || c.ceiling[v] < len(ball) {
				t.Fatalf("seed %d: vertex %d has ceiling %d and the ball %v", seed, v, c.ceiling[v], ball)
			}
		}
	}
}

func TestHugeCasesAgreeWithTables(t *testing.T) {
	for seed := range 16 {
		rng := rand.New(rand.NewPCG(uint64(seed), 11))
		p := oracle.New(oracle.Random(600, 3, rng), 1+seed/2).Problem()
		c := &checker{claim: &claim{problem: p, value: p.Graph().N()}, openCase: wholeCase(p)}
		c.tabulate(t.Context())
		var pairs []string
		for u := graph.Vertex(0); int(u) < p.Graph().N(); u += 2 {
			far := !c.table.row(u).has(u + 1)
			if c.farApart([]graph.Vertex{u, u + 1}) != far {
				t.Fatalf("seed %d: wrong about %d and the next", seed, u)
			}
			if far {
				pairs = append(pairs, fmt.Sprint(u+1, u+2))
			}
		}
		if err := c.classify(t.Context(), []byte(strings.Join(pairs, ",")), false); err != nil {
			t.Fatal(err)
		}
		c.weighBalls(t.Context())
		unclassed := c.count - 2*len(pairs)
		for v := range c.alive.all() {
			ball := c.exactPartners(v)
			if met := c.worth(ball, c.value) - c.weightOf(ball, c.classes.classed); c.ceiling[v] != met+unclassed {
				t.Fatalf("seed %d: vertex %d has the ceiling %d, and its ball meets %d classes", seed, v, c.ceiling[v], met)
			}
		}
	}
}

// Balls that were measured among fewer vertices would justify false steps.
func TestACaseNeverChangesTheTableOfAnother(t *testing.T) {
	g := oracle.Random(100, 6, rand.New(rand.NewPCG(1, 3)))
	p, err := problem.New(g, 4, problem.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, remeasured := range []int{0, 1} {
		parent := wholeCase(p)
		c := &checker{claim: &claim{problem: p}, openCase: parent}
		c.tabulate(t.Context())
		want := slices.Clone(parent.table.rows)
		cases := []*openCase{parent, parent.child(0, c.exactPartners(0))}
		if cases[1].table != parent.table {
			t.Fatal("the child does not start from its parent's table")
		}
		c.openCase = cases[remeasured]
		for v := graph.Vertex(1); v < 50; v++ {
			c.delete(v)
		}
		c.tabulate(t.Context())
		if slices.Equal(c.table.rows, want) || !slices.Equal(cases[1-remeasured].table.rows, want) {
			t.Errorf("measuring case %d must change its own table, and no other", remeasured)
		}
	}
}

func TestAViewWithAHubHasTheSameArcs(t *testing.T) {
	const leaves = 1000
	arcs := []graph.Arc{{From: 2, To: 1}, {From: 2, To: 0}}
	for v := range graph.Vertex(leaves) {
		arcs = append(arcs, graph.Arc{From: 0, To: v})
	}
	g, err := graph.NewDirected(leaves, arcs)
	if err != nil {
		t.Fatal(err)
	}
	members := []graph.Vertex{0, 1, 2, 7}
	got, want := slices.Collect(induced(g, members).Arcs()), slices.Collect(g.Induced(members).Arcs())
	if !slices.Equal(got, want) {
		t.Errorf("arcs %v, want %v", got, want)
	}
}
