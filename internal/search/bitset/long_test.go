package bitset

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomSet(rng *rand.Rand, n int) Set {
	set := New(n)
	for range rng.IntN(1 + n>>rng.IntN(10)) {
		set.Add(rng.IntN(n))
	}
	return set
}

func TestLongKernelsAgreeWithPortableOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, n := range []int{1, 256, 257, 1300} {
		var counts, wantCounts Counts
		counts.Reset(n)
		wantCounts.Reset(n)
		for range 200 {
			a, b, got, want := randomSet(rng, n), randomSet(rng, n), New(n), New(n)
			want.AndNot(a, b)
			if first := got.Without(a, b); first != want.First() || !slices.Equal(got, want) {
				t.Fatalf("%x without %x is %x, from %d", a, b, got, first)
			}

			counts.Raise(a)
			counts.Lower(b) // some wrap round, and so reach the upper half
			for i := range a.All() {
				wantCounts[i]++
			}
			tallyPortable(wantCounts, b, 1<<16-1)
			limit := wantCounts[rng.IntN(n)]
			counts.AtMost(got, a, limit)
			atMostPortable(want, a, wantCounts, limit)
			if !slices.Equal(counts, wantCounts) || !slices.Equal(got, want) {
				t.Fatalf("n=%d: wrong counts, or wrong members up to %d", n, limit)
			}
		}
	}
}

func TestSpreadKernelsAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	const n = 50
	src, got, want := make([]Lane, n), make([]Lane, n), make([]Lane, n)
	start, list := []int32{0}, []int32{}
	for v := range src {
		copy(src[v][:], randomSet(rng, LaneSize))
		for range 4 * (1 + v%3) {
			list = append(list, rng.Int32N(n))
		}
		start = append(start, int32(len(list)))
	}
	Spread(got, src, start, list)
	spreadPortable(want, src, start, list)
	if !slices.Equal(got, want) {
		t.Error("the kernels differ")
	}
}

func TestAssignKernelsAgreeAndCount(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	const n, takers = 20, 3
	src := make([]Lane, takers*n)
	for v := range src {
		copy(src[v][:], randomSet(rng, LaneSize))
	}
	list := []int32{3, 0, 19, 7, 8, 12, 5}
	var got, want [takers]Lane
	for _, stride := range []int{n, 0} {
		got, want = [takers]Lane{}, [takers]Lane{}
		Assign(got[:], src, stride, list)
		assignPortable(want[:], src, stride, list)
		if got != want {
			t.Errorf("the kernels differ at the stride %d", stride)
		}
	}
	for i := range LaneSize {
		count := 0
		for _, u := range list {
			if Set(src[u][:]).Has(i) {
				count++
			}
		}
		for taker := range got {
			if Set(got[taker][:]).Has(i) != (count > taker) {
				t.Fatalf("taker %d is wrong about %d, which %d lanes have", taker, i, count)
			}
		}
	}
}
