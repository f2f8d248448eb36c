package pipeline_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/dev/oracle"
	"github.com/kclub/kclub/internal/dev/sample"
	"github.com/kclub/kclub/internal/engine/native"
	"github.com/kclub/kclub/internal/pipeline"
	"github.com/kclub/kclub/internal/proof"
	"github.com/kclub/kclub/internal/search/start"
	"github.com/kclub/kclub/internal/search/tuning"
	"github.com/kclub/kclub/problem"
)

var programCampaign = flag.Int("programs", 0, "solve this many problems by linear programs, and check their proofs")

// withPrograms gives every node a linear program: by turns at once, and after a medium frame.
func withPrograms(turn int) *tuning.Table {
	tuned := tuning.Usual()
	tuned.ProgramGapPercent, tuned.SmallestProgram, tuned.WorkBeforeProgram = math.MaxInt, 0, 0
	tuned.LargestMedium *= turn % 2
	tuned.Program.ConnectorPercent = 1000
	return tuned
}

// sparseProblem is beyond brute force. Some have weights, of up to 15 digits, and some a rule.
func sparseProblem(t *testing.T, seed int) *problem.Problem {
	t.Helper()
	rng := rand.New(rand.NewPCG(uint64(seed), 8))
	var opt problem.Options
	k := 2 + rng.IntN(5)
	degree := [...]float64{2: 8, 3: 4.5, 4: 3, 5: 2.6, 6: 2.3}[k]
	switch {
	case k <= 4 && seed%3 == 1:
		opt.Robust, degree = 2+rng.IntN(2), 1.6*degree
	case k <= 4 && seed%3 == 2:
		opt.Hereditary, degree = 2+rng.IntN(2), 1.6*degree
	}
	if seed%7 == 0 {
		opt.Require, opt.Exclude = []graph.Vertex{1}, []graph.Vertex{0}
	}
	g := oracle.Random(25+rng.IntN(25), degree, rng)
	p, err := problem.New(g, k, opt)
	if heaviest := []int{0, 0, 3, 200, 1e15}[seed%5]; heaviest > 0 && err == nil {
		weights := make([]int, g.N())
		for v := range weights {
			weights[v] = rng.IntN(heaviest)
		}
		p, err = p.WithWeights(weights)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestProgramsAgreeWithSmallFramesAndTheirProofsAreAccepted(t *testing.T) {
	t.Parallel()
	rows, connectors := 0, 0
	const severalAdjacentEnds = 208 // there, a member of a robust row is beside two earlier ones
	for turn := range max(sample.Many(150), *programCampaign) {
		seed := severalAdjacentEnds + turn
		p := sparseProblem(t, seed)
		plan := pipeline.Plan{Engine: native.New(native.Tuned), Start: start.None, Threads: 1}
		want, err := pipeline.Run(t.Context(), p, plan)
		if err != nil {
			t.Fatal(err)
		}

		var text strings.Builder
		plan.Tuned, plan.Threads, plan.Proof = withPrograms(seed), 1+seed%4/2, &text
		out, err := pipeline.Run(t.Context(), p, plan)
		if err != nil || !out.Proved || out.Value != want.Value {
			t.Fatalf("seed %d: %+v, error %v; want %d", seed, out, err, want.Value)
		}
		if club, err := proof.Check(t.Context(), p, strings.NewReader(text.String())); err != nil || !slices.Equal(club, out.Club) {
			t.Fatalf("seed %d: club %v, error %v", seed, club, err)
		}
		rows, connectors = rows+strings.Count(text.String(), "relax"), connectors+strings.Count(text.String(), "via")
	}
	if rows == 0 || connectors == 0 {
		t.Errorf("the proofs have %d programs and %d connectors", rows, connectors)
	}
}

// Each mutant claims a club that is one vertex short, so no change to its programs may save it.
func TestNoMutantOfAProgramProvesAValueBelowTheOptimum(t *testing.T) {
	t.Parallel()
	mutants := 0
	for seed := range max(sample.Many(40), *programCampaign/10) {
		var text strings.Builder
		p, rng := sparseProblem(t, seed), rand.New(rand.NewPCG(uint64(seed), 9))
		plan := pipeline.Plan{Engine: native.New(native.Tuned), Start: start.Best, Threads: 1, Tuned: withPrograms(0), Proof: &text}
		out, err := pipeline.Run(t.Context(), p, plan)
		if err != nil {
			t.Fatal(err)
		}
		steps, worse := strings.TrimPrefix(text.String(), proof.Head(p, out.Club)), withoutOne(t, p, out.Club)
		for i := 0; i < 30 && worse != nil && strings.Contains(steps, "relax"); i++ {
			mutant := proof.Head(p, worse) + mutatePrograms(steps, p.Graph().N(), rng)
			if _, err := proof.Check(t.Context(), p, strings.NewReader(mutant)); err == nil {
				t.Fatalf("seed %d: a proof of %d is accepted, and the optimum is %d:\n%s", seed, p.Value(worse), out.Value, mutant)
			}
			mutants++
		}
	}
	if mutants == 0 {
		t.Error("there was no mutant")
	}
	t.Log(mutants, "mutants")
}

// withoutOne returns a worse club that lacks one member of the given one, or nil.
func withoutOne(t *testing.T, p *problem.Problem, club []graph.Vertex) []graph.Vertex {
	for i, v := range club {
		if rest := slices.Delete(slices.Clone(club), i, i+1); p.Weight(v) > 0 && p.Check(t.Context(), rest) == nil {
			return rest
		}
	}
	return nil
}

// mutatePrograms changes a few words of each program: it drops a connector, puts in another
// member, or changes a number.
func mutatePrograms(steps string, n int, rng *rand.Rand) string {
	lines := strings.Split(steps, "\n")
	for i, line := range lines {
		words := strings.Split(line, " ")
		for changes := rng.IntN(4); words[0] == "relax" && changes > 0; changes-- {
			at, other := 1+rng.IntN(len(words)-1), strconv.Itoa(1+rng.IntN(n))
			switch {
			case words[at] == "via":
				words[at], words[at+1] = "", strings.TrimLeft(words[at+1], "0123456789")
			case strings.HasSuffix(words[at], ":"):
				words[at] = other + words[at][1:]
			default:
				words[at] = other + " " + words[at]
			}
		}
		lines[i] = strings.Join(words, " ")
	}
	return strings.Join(lines, "\n")
}
