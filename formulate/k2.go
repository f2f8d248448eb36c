package formulate

import "github.com/kclub/kclub/model"

// commonNeighbour is model (7)-(10) of Bourjolly, Laporte and Pesant (2002), for
// k = 2: x_i + x_j - 1 <= sum of x_r over the common neighbours r.
func commonNeighbour(b *builder) {
	var common []model.Var
	for i, j := range b.pairs() { // (9)
		common = common[:0]
		for _, r := range b.g.Neighbours(j) {
			if b.distance(r) == 1 {
				common = append(common, x(r))
			}
		}
		b.link(i, j, common) // (8)
	}
}
