package start

import (
	"context"

	"github.com/kclub/kclub/graph"
)

// star is STAR of Yang, Chen, Hsieh and Wu: a vertex of maximum degree with its
// neighbours, or with one of them for k = 1.
func star(_ context.Context, p plain) ([]graph.Vertex, error) {
	centre := Hub(p.g)
	club := append([]graph.Vertex{centre}, p.g.Neighbours(centre)...)
	if p.k == 1 {
		club = club[:min(len(club), 2)]
	}
	return club, nil
}
