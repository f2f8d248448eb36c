package draw

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/kclub/kclub/graph"
)

// A spring would hold two vertices at their distance in the graph.
type spring struct {
	u, v   int
	length float64
}

// stressLayout places the vertices of g so that the stress, the sum over pairs
// of (|p_u - p_v| / d_uv - 1)^2, is small. The layout is centred on the origin
// with its long axis level, and its scale means nothing.
func stressLayout(ctx context.Context, g *graph.Graph) ([]point, error) {
	springs, rng := springsOf(g), rand.New(rand.NewPCG(1, 1))
	var best []point
	least := math.Inf(1)
	// A small graph can afford several starts, and shows a poor one the most.
	for range max(1, min(12, 40_000/(1+len(springs)))) {
		at := make([]point, g.N())
		for v := range at {
			at[v] = point{rng.Float64(), rng.Float64()}
		}
		if err := relax(ctx, at, springs, rng); err != nil {
			return nil, err
		}
		stress := 0.0
		for _, s := range springs {
			strain := at[s.u].minus(at[s.v]).length()/s.length - 1
			stress += strain * strain
		}
		if stress < least {
			best, least = at, stress
		}
	}
	level(best)
	return best, nil
}

// springsOf returns a spring for each pair. An edge is the longer the more
// neighbours its ends do not share (after Gansner, Koren and North, 2004), which
// draws groups together, and the more they both have, which keeps hubs apart.
func springsOf(g *graph.Graph) (springs []spring) {
	n := g.N()
	distance := make([]float64, n*n)
	for i := range distance {
		distance[i] = math.Inf(1)
	}
	for e := range g.Edges() {
		unshared := g.Degree(e.U) + g.Degree(e.V)
		for _, t := range g.Neighbours(e.U) {
			if g.Adjacent(e.V, t) {
				unshared -= 2
			}
		}
		length := math.Sqrt(float64(unshared)) + math.Sqrt(float64(min(g.Degree(e.U), g.Degree(e.V))))
		distance[int(e.U)*n+int(e.V)], distance[int(e.V)*n+int(e.U)] = length, length
	}
	for via := range n {
		for u := range n {
			row, first := distance[u*n:][:n], distance[u*n+via]
			for v, second := range distance[via*n:][:n] {
				if first+second < row[v] {
					row[v] = first + second
				}
			}
		}
	}
	longest := 1.0
	for _, d := range distance {
		if !math.IsInf(d, 1) {
			longest = max(longest, d)
		}
	}
	for u := range n {
		for v := range u {
			springs = append(springs, spring{u, v, min(distance[u*n+v], longest)})
		}
	}
	return springs
}

// relax lowers the stress by stochastic gradient descent (Zheng, Pawar and
// Goodman, 2019): it eases one spring at a time, by less in each round.
func relax(ctx context.Context, at []point, springs []spring, rng *rand.Rand) error {
	const rounds, lastStep = 60, 0.05
	firstStep := 1.0
	for _, s := range springs {
		firstStep = max(firstStep, s.length*s.length)
	}
	for round := range rounds {
		if err := ctx.Err(); err != nil {
			return err
		}
		step := firstStep * math.Pow(lastStep/firstStep, float64(round)/(rounds-1))
		rng.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
		for _, s := range springs {
			between := at[s.u].minus(at[s.v])
			length := max(between.length(), 1e-9)
			move := between.times(min(1, step/(s.length*s.length)) * (length - s.length) / (2 * length))
			at[s.u], at[s.v] = at[s.u].minus(move), at[s.v].plus(move)
		}
	}
	return nil
}

// level centres the points and turns their principal axis horizontal.
func level(at []point) {
	var centre point
	for _, p := range at {
		centre = centre.plus(p.times(1 / float64(len(at))))
	}
	var xy, excess float64
	for _, p := range at {
		p = p.minus(centre)
		xy, excess = xy+p.x*p.y, excess+p.x*p.x-p.y*p.y
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, excess) / 2)
	for i, p := range at {
		p = p.minus(centre)
		at[i] = point{p.dot(point{cos, sin}), p.dot(point{-sin, cos})}
	}
}
