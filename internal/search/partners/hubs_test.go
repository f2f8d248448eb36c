package partners_test

import (
	"slices"
	"testing"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/instances"
	"github.com/kclub/kclub/internal/search/bitset"
	"github.com/kclub/kclub/internal/search/partners"
	"github.com/kclub/kclub/problem"
)

// These graphs have hubs, and take several lanes and batches, which those of the brute force do
// not. The table, the definition and the check each count paths in a way of their own.
func TestTableDefinitionAndCheckAgreeAmongHubs(t *testing.T) {
	const n = 540
	for seed, variant := range []problem.Variant{{Robust: 2}, {Hereditary: 3}, {Hereditary: 2}, {Robust: 3}} {
		g, err := instances.HeavyTailed(n, 4, uint64(seed))
		if err != nil {
			t.Fatal(err)
		}
		p, err := problem.New(g, 3+seed/2, problem.Options{Variant: variant})
		if err != nil {
			t.Fatal(err)
		}
		var table partners.Table
		table.Load(p, g.Vertices())
		alive := bitset.New(n)
		alive.Fill(n)
		table.Move(t.Context(), alive)
		arePartners := p.Rules()[0].Partners(g, p.K())
		for u := 0; u < n; u += 7 {
			for v := range n {
				if u != v && table.Near(u).Has(v) != arePartners(graph.Vertex(u), graph.Vertex(v)) {
					t.Fatalf("%+v: the table is wrong about %d and %d", variant, u, v)
				}
			}
		}

		// The check must refuse each set on the way down to a club, and pass that.
		for isClub := false; !isClub; {
			table.Move(t.Context(), alive)
			lacking := slices.DeleteFunc(slices.Collect(alive.All()), func(v int) bool { return alive.SubsetOf(table.Near(v)) })
			isClub = len(lacking) == 0
			if err := p.Check(t.Context(), table.Originals(nil, alive)); (err == nil) != isClub {
				t.Fatalf("%+v: %d of %d vertices lack a partner, and the check says %v", variant, len(lacking), alive.Len(), err)
			}
			for _, v := range lacking[len(lacking)*3/4:] { // the latest have the fewest neighbours
				alive.Remove(v)
			}
		}
	}
}
