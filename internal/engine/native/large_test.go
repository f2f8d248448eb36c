package native

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/dev/oracle"
	"github.com/kclub/kclub/internal/dev/sample"
	"github.com/kclub/kclub/internal/engine"
	"github.com/kclub/kclub/internal/search/incumbent"
	"github.com/kclub/kclub/internal/search/reduce"
	"github.com/kclub/kclub/problem"
)

func newTask(t *testing.T, p *problem.Problem, threads int) engine.Task {
	t.Helper()
	return engine.Task{Core: reduce.New(p), Best: incumbent.New(t.Context(), p), Threads: threads}
}

// allLarge has even small nodes searched as large ones. By turns it makes each frame lend
// its matrix on, takes the rougher snapshots of a rule, and begins a program at once.
func allLarge(task engine.Task, turn int) {
	tuned := task.Core.Tuned
	tuned.LargestMedium = 0
	if turn%4 < 2 {
		tuned.HugeFrame, tuned.LargestSurveyed = 0, 0
	}
	if turn%5 < 3 {
		tuned.ProgramGapPercent, tuned.PassesPerFilter = math.MaxInt, 0
	}
}

// Sparse graphs are full of twins and dominated vertices, and the cases have required
// and excluded ones.
func TestLargeNodesFindAndListEveryOptimum(t *testing.T) {
	cases := slices.Collect(oracle.Variants(sample.Many(1000), 14, problem.Plain))
	for _, features := range oracle.Everything() {
		if features&(problem.SideConstraints|oracle.Signed) == 0 {
			cases = slices.AppendSeq(cases, oracle.Variants(sample.Many(60), 11, features))
		}
	}
	for _, c := range cases {
		p := c.Problem()
		want, optimum := c.Best()
		task := newTask(t, p, 1+c.Seed%2)
		task.NoSplit = c.Seed%3 == 0
		allLarge(task, c.Seed)
		s := search{method: Tuned, above: p.NoClub()}
		s.run(t.Context(), task)
		best := task.Best
		if best.Err() != nil || !best.Proved() || p.Objective(best.Value()) != optimum {
			t.Fatalf("%v: club %v, bound %d, error %v; want the optimum %v", c, best.Club(), best.Bound(), best.Err(), optimum)
		}
		if want == nil {
			continue
		}

		var got []oracle.Set
		s.collect = func(club []graph.Vertex) bool {
			got = append(got, oracle.SetOf(club))
			return true
		}
		s.run(t.Context(), task)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("%v: listed %v, want %v", c, got, want)
		}
	}
}

// These are too large for brute force, but have several branch vertices at once, and
// nodes that change threads.
func TestLargeAndSmallNodesAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range sample.Many(40) {
		g := oracle.Random(100+rng.IntN(150), 2+2*rng.Float64(), rng)
		p := oracle.New(g, 2+i%5).Problem()
		small, large := newTask(t, p, 1), newTask(t, p, 1+i%3)
		search{method: Tuned}.run(t.Context(), small)
		allLarge(large, i)
		search{method: Tuned}.run(t.Context(), large)
		if !large.Best.Proved() || large.Best.Value() != small.Best.Value() {
			t.Fatalf("graph %d: %d to %d, want %d", i, large.Best.Value(), large.Best.Bound(), small.Best.Value())
		}
	}
}
