package instances

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
)

func benchmarkOpen(b *testing.B, name string, data []byte) {
	path := filepath.Join(b.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Open(b.Context(), path, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

// Five million edges among a million vertices, in random order, which is the
// worst for the cache.
func BenchmarkEdgeList5M(b *testing.B) {
	for _, kind := range []struct{ name, row string }{{"numbers", "%d %d\n"}, {"weighted", "%d\t%d\t0.5\n"}, {"names", "v%d,v%d\n"}} {
		b.Run(kind.name, func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			var data []byte
			for range 5_000_000 {
				data = fmt.Appendf(data, kind.row, rng.IntN(1_000_000), rng.IntN(1_000_000))
			}
			benchmarkOpen(b, "big.edges", data)
		})
	}
}

func BenchmarkSmallFile(b *testing.B) {
	g, err := Random(100, 0.15, 0.15, 1)
	if err != nil {
		b.Fatal(err)
	}
	for _, name := range []string{"g.graph", "g.clq", "g.edges", "g.csv"} {
		b.Run(name, func(b *testing.B) {
			format, _ := FormatOf(name)
			var data bytes.Buffer
			if err := Write(&data, g, format); err != nil {
				b.Fatal(err)
			}
			benchmarkOpen(b, name, data.Bytes())
		})
	}
}
