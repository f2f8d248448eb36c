package pipeline_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/kclub/kclub/internal/dev/oracle"
	"github.com/kclub/kclub/internal/dev/sample"
	"github.com/kclub/kclub/internal/engine"
	"github.com/kclub/kclub/internal/engine/native"
	"github.com/kclub/kclub/internal/pipeline"
	"github.com/kclub/kclub/internal/proof"
	"github.com/kclub/kclub/internal/search/reduce"
	"github.com/kclub/kclub/internal/search/start"
	"github.com/kclub/kclub/internal/search/tuning"
	"github.com/kclub/kclub/problem"
)

// These tests set the tuned numbers so that small problems take the paths of huge ones.

// eachSmallProblem solves seeded problems of every kind with a changed table, and demands a
// valid club and bound.
func eachSmallProblem(t *testing.T, change func(*tuning.Table), see func(*pipeline.Outcome, error)) {
	t.Helper()
	for _, features := range oracle.Everything() {
		cases := 6
		if features&^problem.Weights == problem.Plain {
			cases = 150
		}
		for c := range oracle.Variants(sample.Many(cases), 11, features) {
			p, tuned := c.Problem(), tuning.Usual()
			change(tuned)
			method := []start.Method{start.Star, start.None, start.Best}[c.Seed%3]
			out, err := pipeline.Run(t.Context(), p, pipeline.Plan{Engine: native.New(native.Tuned), Start: method, Threads: 1 + c.Seed%2, Tuned: tuned})
			optimum := p.NoClub()
			if best, _ := c.Best(); best != nil {
				optimum = p.Value(best[0].Vertices())
			}
			if out == nil || out.Value > optimum || out.Bound < optimum || out.Proved != (err == nil) {
				t.Fatalf("%v: %+v, error %v; the optimum is %d", c, out, err, optimum)
			}
			see(out, err)
		}
	}
}

func TestASubproblemPastTheLimitStaysOpen(t *testing.T) {
	limited := 0
	eachSmallProblem(t, func(tuned *tuning.Table) { tuned.MostVertices = 5 }, func(_ *pipeline.Outcome, err error) {
		if errors.Is(err, engine.ErrTooLarge) {
			limited++
		} else if err != nil {
			t.Fatal(err)
		}
	})
	if limited == 0 {
		t.Error("no problem met the limit")
	}
}

func TestThinningLosesNoBetterClub(t *testing.T) {
	thinned := 0
	eachSmallProblem(t, func(tuned *tuning.Table) { tuned.RoomyCore, tuned.WorkPerVisit = 0, 1<<30 }, func(out *pipeline.Outcome, _ error) {
		if slices.ContainsFunc(out.Reduction, func(s reduce.Step) bool { return s.Rule == reduce.FewFarSets }) {
			thinned++
		}
	})
	if thinned == 0 {
		t.Error("far sets removed nothing from any problem")
	}
}

func TestProbesLoseNoBetterClub(t *testing.T) {
	eager := func(tuned *tuning.Table) {
		tuned.LargestMedium, tuned.SmallestProbed, tuned.SparePerLost, tuned.LargeClub = 0, 0, 1, 0
		tuned.FirstLocalWork, tuned.FirstProbeWork, tuned.WorkPerProbe, tuned.WorkPerWideProbe = 0, 0, 1, 1
	}
	eachSmallProblem(t, eager, func(_ *pipeline.Outcome, err error) {
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestTheBoundOfARuleIsNoWorseThanThePlainOptimum(t *testing.T) {
	for _, features := range []problem.Features{problem.Directions, problem.Robustness, problem.Heredity | problem.Weights} {
		for c := range oracle.Variants(sample.Many(40), 11, features) {
			p, tuned := c.Problem(), tuning.Usual()
			tuned.LargeClub = 0
			ready, err := pipeline.Prepare(t.Context(), p, pipeline.Plan{Engine: native.New(native.Tuned), Start: start.None, Threads: 1 + c.Seed%2, Tuned: tuned})
			if err != nil {
				t.Fatal(err)
			}
			c.Options.Variant = problem.Variant{VertexWeight: c.Options.VertexWeight}
			if plain, _ := c.Best(); plain != nil && len(p.Rules()) > 0 && ready.Best.Bound() > p.Value(plain[0].Vertices()) {
				t.Fatalf("%v: the bound is %d before the search, and the plain club %v", c, ready.Best.Bound(), plain[0].Vertices())
			}
		}
	}
}

func TestProofsFromEveryKindOfFrameAreAccepted(t *testing.T) {
	steps := map[string]int{"dominate": 0, "meet": 0, "relax": 0, "|": 0}
	for _, features := range oracle.Everything() {
		cases, vertices := 6, 18
		switch {
		case features&(problem.SideConstraints|oracle.Signed) != 0:
			continue
		case features&^problem.Weights == problem.Plain:
			cases, vertices = 200, 30
		}
		for c := range oracle.Variants(sample.Many(cases), vertices, features) {
			var text strings.Builder
			p, tuned := c.Problem(), tuning.Usual()
			tuned.LargestMedium *= c.Seed % 2
			method := start.None
			if c.Seed%5 == 0 { // it is thinned by far sets
				method, tuned.RoomyCore, tuned.WorkPerVisit = start.Star, 0, 1<<30
			}
			plan := pipeline.Plan{Engine: native.New(native.Tuned), Start: method, Threads: 1 + c.Seed%3/2, Tuned: tuned, Proof: &text}
			out, err := pipeline.Run(t.Context(), p, plan)
			if err != nil {
				t.Fatalf("%v: %v", c, err)
			}
			if club, err := proof.Check(t.Context(), p, strings.NewReader(text.String())); err != nil || !slices.Equal(club, out.Club) {
				t.Fatalf("%v: club %v, error %v for\n%s", c, club, err, &text)
			}
			for step := range steps {
				steps[step] += strings.Count(text.String(), step)
			}
		}
	}
	for step, count := range steps {
		if count == 0 {
			t.Errorf("no proof has %q", step)
		}
	}
}
