package kclub_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/instances"
	"github.com/kclub/kclub/internal/dev/sample"
	"github.com/kclub/kclub/problem"
)

// stored opens a file as a release wrote it. These files never change: a new
// version of a format gets new ones beside them.
func stored(t *testing.T, name string) *bytes.Reader {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "stored", name))
	if err != nil {
		t.Fatal(err)
	}
	return bytes.NewReader(data)
}

func TestStoredClubsStillOpen(t *testing.T) {
	g := sample.Graph(t, "karate")
	for _, name := range []string{"result-1.json", "members-1.csv"} {
		set, err := kclub.ReadClub(stored(t, name), g)
		if err != nil || len(set) != 18 || g.CheckClub(set, 2) != nil {
			t.Errorf("%s: %v, error %v", name, set, err)
		}
	}
}

func TestStoredShardsStillMerge(t *testing.T) {
	var shards []*kclub.Result
	for _, name := range []string{"shard-1-1.json", "shard-1-2.json"} {
		r, err := kclub.ReadResult(stored(t, name))
		if err != nil {
			t.Fatal(err)
		}
		shards = append(shards, r)
	}
	r, _, err := kclub.Merge(shards...)
	if err != nil || r.Status != kclub.Optimal || r.Size != 18 || r.Graph != kclub.Describe(sample.Graph(t, "karate")) {
		t.Errorf("%+v, error %v", r, err)
	}
}

func TestAStoredProofIsStillAccepted(t *testing.T) {
	in, err := instances.Open(t.Context(), filepath.Join("testdata", "stored", "graph.clq"), instances.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"proof-1.txt", "proof-3.txt", "proof-3-relax.txt", "shard-proofs-1.txt"} {
		if club, err := kclub.VerifyProblemProof(t.Context(), sample.Plain(t, in.Graph, 2), stored(t, name)); err != nil || club.Size != 15 {
			t.Errorf("%s: size %d, error %v", name, club.Size, err)
		}
	}
}

func TestStoredShardsOfAVariantStillMergeWithNewOnes(t *testing.T) {
	first, err := kclub.ReadResult(stored(t, "shard-1-robust-1.json"))
	if err != nil {
		t.Fatal(err)
	}
	second := solve(t, sample.Graph(t, "karate"), 3, kclub.Options{Variant: problem.Variant{Robust: 2}, Shard: kclub.Shard{Index: 2, Count: 2}})
	if r, _, err := kclub.Merge(first, second); err != nil || r.Status != kclub.Optimal || r.Size != 21 {
		t.Errorf("%+v, error %v", r, err)
	}
}

// The checkpoint has a club of 32, so the optimum must come from its open nodes.
func TestAStoredCheckpointStillGoesOn(t *testing.T) {
	name := filepath.Join(t.TempDir(), "state")
	data, err := io.ReadAll(stored(t, "checkpoint-1.txt"))
	if err == nil {
		err = os.WriteFile(name, data, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	r := solve(t, sample.Uniform(t, 120, 0.15, 3), 2, kclub.Options{Checkpoint: name, Start: kclub.NoStart})
	if r.Status != kclub.Optimal || r.Size != 34 || r.Start.Size != 32 {
		t.Errorf("%s with %d, from %d", r.Status, r.Size, r.Start.Size)
	}
}
