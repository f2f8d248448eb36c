package kclub_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/heur"
	"github.com/kclub/kclub/instances"
	"github.com/kclub/kclub/internal/dev/oracle"
	"github.com/kclub/kclub/internal/dev/sample"
	"github.com/kclub/kclub/internal/dev/testenv"
)

func prove(t *testing.T, g *graph.Graph, k int, opt kclub.Options) (text string, size int) {
	t.Helper()
	var out strings.Builder
	opt.Proof = &out
	r := solve(t, g, k, opt)
	if r.Status != kclub.Optimal || !r.ProofWritten {
		t.Fatalf("%+v", r)
	}
	return out.String(), r.Size
}

func accept(t *testing.T, seed int, g *graph.Graph, k int, text string, size int) {
	t.Helper()
	club, err := kclub.VerifyProblemProof(t.Context(), sample.Plain(t, g, k), strings.NewReader(text))
	if err != nil || club.Size != size {
		t.Fatalf("seed %d, %d vertices, k=%d: size %d of %d, error %v", seed, g.N(), k, club.Size, size, err)
	}
}

func proveUniform(t *testing.T, seed int) {
	t.Helper()
	k, n := 1+seed%5, 1+seed%61
	degree := [...]float64{1: 12, 2: 8, 3: 4.5, 4: 3, 5: 2.4}[k]
	if seed%40 < 5 {
		n, degree = 400, degree/1.5
	}
	g := oracle.Random(n, degree, rand.New(rand.NewPCG(uint64(seed), 3)))
	opt := kclub.Options{Threads: 1 + seed%2, NoReduce: seed%7 == 0, Start: []heur.Method{heur.Best, heur.Star, kclub.NoStart}[seed%3]}
	text, size := prove(t, g, k, opt)
	accept(t, seed, g, k, text, size)
}

func TestProofsAreAccepted(t *testing.T) {
	t.Parallel()
	for seed := range sample.Many(1000) {
		proveUniform(t, seed)
	}
}

var proofCampaign = flag.Int("proofs", 0, "write and verify this many plain proofs, and as many of variants")

// nearRegular returns a graph in which nearly every vertex has the given degree:
// a random pairing of edge ends, two of each vertex perhaps taken by a ring.
func nearRegular(t *testing.T, n, degree int, rng *rand.Rand) *graph.Graph {
	t.Helper()
	var edges []graph.Edge
	if rng.IntN(2) == 0 {
		for v := range n {
			edges = append(edges, graph.Edge{U: graph.Vertex(v), V: graph.Vertex((v + 1) % n)})
		}
		degree -= 2
	}
	ends := rng.Perm(n * degree)
	for i := 1; i < len(ends); i += 2 {
		edges = append(edges, graph.Edge{U: graph.Vertex(ends[i-1] % n), V: graph.Vertex(ends[i] % n)})
	}
	g, err := graph.New(n, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// proveNearRegular reports whether the solve ended in the time given. Such graphs
// make the most use of needs, and a few of them are very hard.
func proveNearRegular(t *testing.T, seed int, patience time.Duration) bool {
	t.Helper()
	rng := rand.New(rand.NewPCG(uint64(seed), 5))
	k, degree := 2+seed%7, 3
	if k <= 5 {
		degree += rng.IntN(2)
	}
	g := nearRegular(t, 100+rng.IntN(151), degree, rng)
	var text strings.Builder
	opt := kclub.Options{Proof: &text, Threads: 1 + rng.IntN(2), Start: []heur.Method{heur.Best, kclub.NoStart}[rng.IntN(2)]}
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	r, err := kclub.Solve(ctx, g, k, opt)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	if r.ProofWritten {
		accept(t, seed, g, k, text.String(), r.Size)
	}
	return r.ProofWritten
}

func TestProofsOfSparseNearRegularGraphsAreAccepted(t *testing.T) {
	t.Parallel()
	for seed, accepted := 0, 0; accepted < sample.Many(40); seed++ {
		if proveNearRegular(t, seed, 100*time.Millisecond) {
			accepted++
		}
	}
}

func TestProofCampaign(t *testing.T) {
	if *proofCampaign == 0 {
		t.Skip("give -proofs N")
	}
	const firstSeed = 1000 // the other tests have those below
	accepted, givenUp := 0, 0
	for seed := firstSeed; accepted < *proofCampaign; seed++ {
		switch {
		case seed%4 != 0:
			proveUniform(t, seed/4*3+seed%4)
			accepted++
		case proveNearRegular(t, seed/4, 100*time.Millisecond):
			accepted++
		default:
			givenUp++
		}
	}
	t.Logf("%d proofs written and accepted; %d solves given up", accepted, givenUp)
}

// In these a vertex falls far from a kept one sooner in the checker than in the search.
func TestProofsThatWereOnceRefused(t *testing.T) {
	t.Parallel()
	for threads, name := range map[int]string{1: "refused-proof.clq", 2: "refused-proof-threads.clq"} {
		in, err := instances.Open(t.Context(), testenv.Shared(t, "faults", name), instances.Options{})
		if err != nil {
			t.Fatal(err)
		}
		text, size := prove(t, in.Graph, 5, kclub.Options{Threads: threads, Start: kclub.NoStart})
		accept(t, 0, in.Graph, 5, text, size)
	}
}

func TestFalseProofsAreRefused(t *testing.T) {
	g := sample.Uniform(t, 50, 0.16, 1)
	text, _ := prove(t, g, 2, kclub.Options{Threads: 1})
	lines := strings.SplitAfter(text, "\n")
	refuse := func(what, want string, g *graph.Graph, k int, text string) {
		if _, err := kclub.VerifyProblemProof(t.Context(), sample.Plain(t, g, k), strings.NewReader(text)); !errors.Is(err, kclub.ErrCheckFailed) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", what, err, want)
		}
	}
	refuse("another graph", "another graph", sample.Uniform(t, 50, 0.16, 2), 2, text)
	refuse("another k", "another k", g, 3, text)
	refuse("a smaller club", "larger club", g, 2, strings.Replace(text, lines[3], "club 1\n", 1))
	refuse("no club", "is no 2-club", g, 2, strings.Replace(text, lines[3], "club 1 2 3 4 5 6 7 8 9 10\n", 1))
	for cut := range len(lines) - 1 {
		refuse("cut off", "breaks off", g, 2, strings.Join(lines[:cut], ""))
	}
	refuse("ended early", "still open", g, 2, strings.Join(lines[:len(lines)/2], "")+"end\n")
}

// Each mutant claims a club that is too small, so no change to its steps may save it.
func TestNoMutantProvesASizeBelowTheOptimum(t *testing.T) {
	t.Parallel()
	mutants := 0
	for c := range oracle.Cases(sample.Many(300), 14) {
		text, size := prove(t, c.Graph, c.K, kclub.Options{Threads: 1, Start: heur.Star})
		var smaller []string
		for club := range c.Clubs() {
			if club.Len() < size && club.Len() > len(smaller) {
				smaller = c.Graph.Labels(club.Vertices())
			}
		}
		rng := rand.New(rand.NewPCG(uint64(c.Seed), 4))
		for range 100 {
			lines := strings.Split(text, "\n")
			lines[3] = "club " + strings.Join(smaller, " ")
			steps := lines[4:]
			for range rng.IntN(4) {
				steps = mutate(steps, rng, c.Graph.N())
			}
			mutant := strings.Join(append(lines[:4], steps...), "\n")
			if club, err := kclub.VerifyProblemProof(t.Context(), sample.Plain(t, c.Graph, c.K), strings.NewReader(mutant)); err == nil {
				t.Fatalf("%v: a proof of %d is accepted, and the optimum is %d:\n%s", c, club.Size, size, mutant)
			}
			mutants++
		}
	}
	t.Log(mutants, "mutants")
}

// mutate changes one of the steps of a proof.
func mutate(lines []string, rng *rand.Rand, n int) []string {
	if len(lines) == 0 {
		return lines
	}
	i, j := rng.IntN(len(lines)), rng.IntN(len(lines))
	u, v := strconv.Itoa(1+rng.IntN(n)), strconv.Itoa(1+rng.IntN(n))
	switch rng.IntN(5) {
	case 0:
		return slices.Delete(lines, i, i+1)
	case 1:
		return slices.Insert(lines, i, lines[j])
	case 2:
		lines[i], lines[j] = lines[j], lines[i]
	case 3:
		words := strings.Split(lines[i], " ")
		words[rng.IntN(len(words))] = u
		lines[i] = strings.Join(words, " ")
	default:
		steps := []string{"close", "end", "delete " + u, "colour " + u + " " + v, "colour " + u + " " + u, "branch " + u + " " + v, "case " + u, "link", "keep " + u}
		steps = append(steps, "share "+v+": "+u+" "+v, "share 0: "+u, "colour "+u+"| "+v+"|", "colour "+u+"|", "meet", "dominate "+u+": "+v)
		steps = append(steps, "relax 1/1, 1: "+u+" "+v, "relax 2/1, 1: "+u+" "+v+" via "+u+", 2: "+v, "relax 1/"+u+",")
		return slices.Insert(lines, i, steps[rng.IntN(len(steps))])
	}
	return lines
}

func TestAStoppedSolveWritesNoProof(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out bytes.Buffer
	r, err := kclub.Solve(ctx, sample.Uniform(t, 80, 0.15, 1), 2, kclub.Options{Proof: &out})
	if err != nil || r.Status != kclub.Interrupted || r.ProofWritten || out.Len() > 0 {
		t.Errorf("%+v, %d bytes, error %v", r, out.Len(), err)
	}
}

// Clashes matter most beyond the reach of brute force.
func TestTheDefaultSearchAgreesWithCheckedProofs(t *testing.T) {
	t.Parallel()
	for seed := range sample.Many(200) {
		k := 2 + seed%2
		g := sample.Uniform(t, 70, [...]float64{2: 0.19, 3: 0.075}[k], uint64(seed))
		text, _ := prove(t, g, k, kclub.Options{})
		club, err := kclub.VerifyProblemProof(t.Context(), sample.Plain(t, g, k), strings.NewReader(text))
		if r := solve(t, g, k, kclub.Options{Start: kclub.NoStart}); err != nil || r.Size != club.Size {
			t.Fatalf("seed %d: size %d, and the proof has %d; error %v", seed, r.Size, club.Size, err)
		}
	}
}
