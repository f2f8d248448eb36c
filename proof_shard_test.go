package kclub_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/heur"
	"github.com/kclub/kclub/internal/dev/oracle"
	"github.com/kclub/kclub/internal/dev/sample"
	"github.com/kclub/kclub/problem"
)

// proveShards returns the proof of each shard. With no start, most have a poor club of their own.
func proveShards(t *testing.T, p *problem.Problem, count, seed int) (texts []string) {
	t.Helper()
	for index := 1; index <= count; index++ {
		var text strings.Builder
		opt := kclub.Options{
			Require: p.Required(), Exclude: p.Excluded(), Variant: p.Variant(), Proof: &text,
			Shard: kclub.Shard{Index: index, Count: count}, Threads: 1 + seed%2, NoReduce: seed%7 == 0,
			Start: []heur.Method{heur.Star, kclub.NoStart}[(seed+index)%2],
		}
		if r := solve(t, p.Graph(), p.K(), opt); !r.ProofWritten || !r.Shard.Finished {
			t.Fatalf("seed %d, shard %d: %+v", seed, index, r)
		}
		texts = append(texts, text.String())
	}
	return texts
}

func verifyShards(t *testing.T, p *problem.Problem, texts []string) (kclub.Members, error) {
	t.Helper()
	return kclub.VerifyProblemProof(t.Context(), p, strings.NewReader(strings.Join(texts, "")))
}

func TestTheProofsOfShardsTogetherProveTheOptimum(t *testing.T) {
	t.Parallel()
	for _, features := range append(provableVariants(), problem.Plain) {
		for c := range oracle.Variants(sample.Many(20), 12, features) {
			p := c.Problem()
			texts := proveShards(t, p, 1+c.Seed%4, c.Seed)
			slices.Reverse(texts)
			best, _ := c.Best()
			club, err := verifyShards(t, p, texts)
			if err != nil || (club.Size == 0) != (best == nil) || best != nil && p.Value(club.Vertices) != p.Value(best[0].Vertices()) {
				t.Fatalf("%v: club %v, error %v; want one of %v", c, club.Vertices, err, best)
			}
		}
	}
}

// Graphs of this size are dealt by pairs of vertices.
func TestTheProofsOfShardsNeedEachOther(t *testing.T) {
	t.Parallel()
	refused := 0
	for seed := range sample.Many(12) {
		g := sample.Uniform(t, 70, 0.17, uint64(seed))
		p, err := problem.New(g, 2, problem.Options{Require: [][]graph.Vertex{nil, nil, {5}}[seed%3]})
		if err != nil {
			t.Fatal(err)
		}
		texts, want := proveShards(t, p, 3, seed), solve(t, g, 2, kclub.Options{Require: p.Required()})
		if club, err := verifyShards(t, p, texts); err != nil || club.Size != want.Size {
			t.Fatalf("seed %d: size %d, error %v; want %d", seed, club.Size, err, want.Size)
		}
		_, err = verifyShards(t, p, []string{texts[0], texts[2], texts[0]})
		if errors.Is(err, kclub.ErrCheckFailed) && strings.HasSuffix(err.Error(), "missing: 2/3") {
			refused++
		}
	}
	if refused == 0 {
		t.Error("no set of proofs was refused for the one that it lacks")
	}
}

// Each shard claims the next best club, so no change to the steps or to an order may save them.
func TestNoMutantsOfShardsProveAValueBelowTheOptimum(t *testing.T) {
	t.Parallel()
	const orderLine = 2
	for c := range oracle.Variants(sample.Many(100), 11, problem.Plain) {
		best, _ := c.Best()
		if best == nil {
			continue
		}
		p, rng := c.Problem(), rand.New(rand.NewPCG(uint64(c.Seed), 10))
		texts, worse := proveShards(t, p, 2, c.Seed), nextBest(c, p, best[0].Len())
		leave := func(vertices int) string {
			return "leave " + strings.Join(c.Graph.IDs([]graph.Vertex{0, graph.Vertex(rng.IntN(c.Graph.N()))}[2-vertices:]), " ")
		}
		for range 40 {
			var mutants []string
			for _, text := range texts {
				lines := strings.Split(text, "\n")
				clubLine := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "club") })
				lines[clubLine] = "club " + strings.Join(c.Graph.IDs(worse), " ")
				steps := slices.Clone(lines[clubLine+1:])
				steps = slices.Insert(steps, rng.IntN(len(steps)), leave(1+rng.IntN(2)))
				if rng.IntN(2) == 0 { // it leaves all, in its own order
					order := strings.Fields(lines[orderLine])[1:]
					steps = strings.Split("leave "+strings.Join(order, "\nleave ")+"\nclose\nend\n", "\n")
				}
				for range rng.IntN(3) {
					steps = mutate(steps, rng, c.Graph.N())
				}
				mutants = append(mutants, strings.Join(append(lines[:clubLine+1], steps...), "\n"))
			}
			if _, err := verifyShards(t, p, mutants); !errors.Is(err, kclub.ErrCheckFailed) {
				t.Fatalf("%v: the checker says %v to:\n%s", c, err, strings.Join(mutants, ""))
			}
		}
	}
}

func TestShardsOfAnotherOrderAreRefused(t *testing.T) {
	p := sample.Plain(t, sample.Uniform(t, 30, 0.2, 1), 2)
	texts := proveShards(t, p, 2, 0)
	lines := strings.Split(texts[1], "\n")
	order := strings.Fields(lines[2])
	order[1], order[2] = order[2], order[1]
	lines[2] = strings.Join(order, " ")
	if _, err := verifyShards(t, p, []string{texts[0], strings.Join(lines, "\n")}); err == nil || !strings.Contains(err.Error(), "the order is not that of the earlier shards") {
		t.Errorf("error %v", err)
	}
}
