package proof

import (
	"context"
	"math/bits"

	"github.com/kclub/kclub/graph"
)

// This file checks classes, and what follows from them, in a case that is too large for a table.

// isHuge reports whether a table of the case would cost more than the steps that need it.
func (c *checker) isHuge() bool { return c.table == nil && c.graph.N() > c.roomyTable }

// farApart reports whether no two members are within k. Each vertex near one is marked with
// the nearest, so two that are within k meet at an edge about half of the way.
func (c *checker) farApart(members []graph.Vertex) bool {
	k, reached := int32(min(c.problem.Hops(), c.graph.N())), &c.other
	reached.reset(c.graph.N())
	c.depth, c.nearest = atLeast(c.depth, c.graph.N()), atLeast(c.nearest, c.graph.N())
	c.queue = append(c.queue[:0], members...)
	for _, v := range members {
		if reached.has(v) {
			return false
		}
		reached.insert(v)
		c.depth[v], c.nearest[v] = 0, v
	}
	for head := 0; head < len(c.queue) && 2*c.depth[c.queue[head]] < k; head++ {
		u := c.queue[head]
		for _, v := range c.graph.Neighbours(u) {
			switch {
			case !c.alive.has(v):
			case !reached.has(v):
				reached.insert(v)
				c.depth[v], c.nearest[v] = c.depth[u]+1, c.nearest[u]
				c.queue = append(c.queue, v)
			case c.nearest[v] != c.nearest[u] && c.depth[u]+1+c.depth[v] <= k:
				return false
			}
		}
	}
	return true
}

// weighBalls makes the ceiling of each vertex the shares of the classes that its ball meets,
// and all the weight that no share pays for. It searches from a batch of classes at once.
func (c *checker) weighBalls(ctx context.Context) {
	const classesPerBatch = batchWords * wordSize
	tooHeavy := c.value + 1
	c.partners.assign(c.alive, c.alive)
	unpaid := c.weightOf(&c.partners, c.classes.classed)
	for _, l := range c.classes.leftover {
		unpaid += l.weight
	}
	ceiling := make([]int, c.graph.N())
	for v := range ceiling {
		ceiling[v] = unpaid
	}
	for first := 0; first < len(c.classes.list); first += classesPerBatch {
		if ctx.Err() != nil {
			return
		}
		classes := c.classes.list[first:min(first+classesPerBatch, len(c.classes.list))]
		reached := c.searchFrom(c.problem.Hops(), len(classes), func(i int) []graph.Vertex { return c.classes.of(first + i) })
		for word := range wordsFor(len(classes)) {
			addShares(ceiling, reached, word, classes[word*wordSize:min((word+1)*wordSize, len(classes))], tooHeavy)
		}
	}
	c.ceiling = ceiling
}

// addShares adds to each total the shares of the classes that one word of its batch has, up to a limit.
func addShares(totals []int, reached []batch, word int, classes []class, limit int) {
	allOnes := true
	for _, class := range classes {
		allOnes = allOnes && class.share == 1
	}
	for v := range totals {
		met := reached[v][word]
		if allOnes {
			totals[v] += bits.OnesCount64(met)
			continue
		}
		for ; met != 0 && totals[v] < limit; met &= met - 1 {
			totals[v] += classes[bits.TrailingZeros64(met)].share
		}
	}
}
