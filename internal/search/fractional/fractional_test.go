package fractional_test

import (
	"math/rand/v2"
	"testing"

	"github.com/kclub/kclub/internal/dev/oracle"
	"github.com/kclub/kclub/internal/dev/sample"
	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/fractional"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/internal/search/tuning"
	"github.com/kclub/kclub/problem"
)

// rootSolver returns a solver for the whole of p, with no rows yet.
func rootSolver(t *testing.T, p *problem.Problem, seed int) *fractional.Solver {
	t.Helper()
	n := p.Graph().N()
	node := fractional.Node{Problem: p, Subgraph: new(ballmatrix.Subgraph), Near: new(bitset.Matrix), Alive: bitset.New(n), Kept: bitset.New(n)}
	node.Alive.Fill(n)
	node.Subgraph.Load(p.Graph(), p.Graph().Vertices())
	new(partners.Surveyor).Survey(t.Context(), p, node.Subgraph, node.Near)
	for _, v := range p.Graph().Vertices() {
		node.Gains = append(node.Gains, p.Weight(v))
	}
	var program fractional.Program
	program.Begin(new(partners.FarSets), node.Gains)
	s := &fractional.Solver{Rng: rand.New(rand.NewPCG(uint64(seed), 1)), Tuned: &tuning.Usual().Program}
	s.Tuned.ConnectorPercent = 1000
	s.Load(node, &program)
	return s
}

func TestEveryClubMeetsEveryRowAndTheBound(t *testing.T) {
	connectors := 0
	for _, features := range []problem.Features{problem.Plain, problem.Weights, problem.Robustness, problem.Heredity | problem.Weights} {
		for c := range oracle.Variants(sample.Many(150), 11, features) {
			var clubs []oracle.Set
			for set := oracle.Set(1); set < 1<<c.Graph.N(); set++ {
				if c.Allows(set) {
					clubs = append(clubs, set)
				}
			}
			p := c.Problem()
			s := rootSolver(t, p, c.Seed)
			for range 8 {
				bound := s.Bound()
				for _, club := range clubs {
					if s.Units(p.Value(club.Vertices())) > bound {
						t.Fatalf("%v: %v is above the bound", c, club.Vertices())
					}
					for entries := range s.Rows() {
						members, others := within(entries, club)
						if members > 1+others {
							t.Fatalf("%v: %v breaks the row %v", c, club.Vertices(), entries)
						}
						connectors += others
					}
				}
				s.Improve(t.Context())
			}
		}
	}
	if connectors == 0 {
		t.Error("no club has a connector of a row")
	}
}

func within(entries []fractional.Entry, club oracle.Set) (members, connectors int) {
	for _, e := range entries {
		switch {
		case club&(1<<e.Vertex()) == 0:
		case e.IsConnector():
			connectors++
		default:
			members++
		}
	}
	return members, connectors
}

// The largest set of the karate club that is within 3 in pairs has 25 members, as has its largest 3-club.
func TestTheBoundComesDownToTheOptimum(t *testing.T) {
	s := rootSolver(t, sample.Plain(t, sample.Graph(t, "karate"), 3), 1)
	for range 20 {
		s.Bound()
		s.Improve(t.Context())
	}
	if bound := s.Weight(s.Bound(), 34); bound != 25 {
		t.Errorf("the bound is %d", bound)
	}
}
