package proof

import (
	"context"
	"slices"

	"github.com/kclub/kclub/graph"
)

// A vertex's ball is the alive vertices within k edges of it. This file has three
// ways to learn about balls: one search, a table of them all, and a ceiling on
// their weights.

// searches is the scratch memory of breadth-first search.
type searches struct {
	queue []graph.Vertex
	depth []int32 // of the vertices that the last search reached
	work  int     // the edges followed so far

	routes, passedOn []route        // see linkTo
	reached, next    []batch        // see searchFrom
	nearest          []graph.Vertex // see farApart
}

// search sets reached to the alive vertices within k steps of source.
func (c *checker) search(source graph.Vertex, reached *set) {
	c.searchWithin(c.problem.Hops(), reached, source)
}

// searchWithin sets reached to the alive vertices within radius of an alive source.
func (c *checker) searchWithin(radius int, reached *set, sources ...graph.Vertex) {
	reached.reset(c.graph.N())
	c.depth = atLeast(c.depth, c.graph.N())
	alive, queue := c.alive, c.queue[:0]
	for _, source := range sources {
		if alive.has(source) {
			reached.insert(source)
			c.depth[source] = 0
			queue = append(queue, source)
		}
	}
	for head := 0; head < len(queue) && len(queue) < c.count; head++ {
		depth := c.depth[queue[head]]
		if int(depth) == radius {
			break
		}
		neighbours := c.graph.Neighbours(queue[head])
		c.work += len(neighbours)
		for _, v := range neighbours {
			i := uint(v) / wordSize
			if alive[i]&^reached.bitmap[i]&bit(v) != 0 {
				reached.insert(v)
				c.depth[v] = depth + 1
				queue = append(queue, v)
			}
		}
	}
	c.queue = queue
}

// A ballTable has all balls of a view, as they were when certain vertices were
// alive. With fewer alive a ball can only be smaller, so a step that the table
// justifies is sound, in the case that made it and in those that come of that.
type ballTable struct {
	rows   []uint64
	words  int  // of a row
	count  int  // of the vertices that were alive
	shared bool // another case has it too, so it must not change
}

const (
	smallTable   = 1 << 12 // vertices, which take 2 MB
	roomyTable   = 1 << 14 // vertices, which take 32 MB
	largestTable = 1 << 16 // vertices, which take 512 MB
)

// A batch has a bit for each of the vertices that are searched from at once.
type batch [batchWords]uint64

const batchWords = 4

func (t *ballTable) row(v graph.Vertex) bitmap {
	return t.rows[int(v)*t.words:][:t.words]
}

// share returns the table, which may be nil, for another case to hold.
func (t *ballTable) share() *ballTable {
	if t != nil && !t.shared { // once it is shared, other cores may be reading this
		t.shared = true
	}
	return t
}

// tableIsExact reports whether the case has a table, and has lost no vertex since.
func (s *openCase) tableIsExact() bool { return s.table != nil && s.table.count == s.count }

// tableIsOutdated reports whether the case has a table, and has lost so many vertices
// since that a search would have measured again.
func (s *openCase) tableIsOutdated() bool {
	const alivePerLost = 50 // a search keeps its balls for longer, so ours are seldom the older
	return s.table != nil && s.table.count-s.count > s.count/alivePerLost
}

// tabulateFor makes a new table if that costs less than a search from each of
// the vertices, and reports whether it did.
func (c *checker) tabulateFor(ctx context.Context, vertices []graph.Vertex) bool {
	const (
		searchCost   = 2 // of following an edge in one search, beside doing so for a batch
		manySearches = 8 // they cost more than one batch, so there is no need to try one
	)
	if len(vertices) <= 1 || c.tableIsExact() || c.graph.N() > largestTable {
		return false
	}
	batches := (len(c.alive) + batchWords - 1) / batchWords
	if batches == 1 && len(vertices) > manySearches {
		return c.tabulate(ctx)
	}
	before := c.work
	c.search(vertices[0], &c.other)
	searching := searchCost * (c.work - before) * len(vertices)
	return searching >= batches*c.pass()*min(max(c.problem.Hops()-1, 1), c.count) && c.tabulate(ctx)
}

// tabulate makes a new table, unless ctx ends.
func (c *checker) tabulate(ctx context.Context) bool {
	t := c.table
	if t == nil || t.shared {
		t = new(ballTable)
	}
	c.table = nil // until it is whole
	if !c.fill(ctx, t, c.problem.Hops()) {
		return false
	}
	t.count, c.table = c.count, t
	return true
}

// fill makes the rows of t the balls of a radius, unless ctx ends.
func (c *checker) fill(ctx context.Context, t *ballTable, radius int) bool {
	t.rows, t.words = atLeast(t.rows, c.graph.N()*len(c.alive)), len(c.alive)
	for first := 0; first < len(c.alive); first += batchWords {
		if ctx.Err() != nil {
			return false
		}
		var source [1]graph.Vertex
		alone := func(i int) []graph.Vertex {
			source[0] = graph.Vertex(first*wordSize + i)
			return source[:]
		}
		count := min(batchWords*wordSize, c.graph.N()-first*wordSize)
		for v, sources := range c.searchFrom(radius, count, alone) {
			copy(t.row(graph.Vertex(v))[first:], sources[:])
		}
	}
	return true
}

// searchFrom runs a batch of searches, each from the alive ones among its sources. It returns,
// for each vertex, which of them reach it.
func (c *checker) searchFrom(radius, count int, sources func(search int) []graph.Vertex) []batch {
	c.reached, c.next = zeroed(c.reached, c.graph.N()), zeroed(c.next, c.graph.N())
	reached, next := c.reached, c.next
	var all batch
	for search := range count {
		word, mark := search/wordSize, uint64(1)<<(search%wordSize)
		for _, source := range sources(search) {
			if !c.alive.has(source) {
				continue
			}
			all[word] |= mark
			reached[source][word] |= mark
			for _, v := range c.graph.Neighbours(source) {
				reached[v][word] |= mark
			}
		}
	}
	for v := range reached {
		if !c.alive.has(graph.Vertex(v)) {
			reached[v] = batch{}
		}
	}
	for depth, grew := 1, true; depth < radius && grew; depth++ {
		grew = false
		for v := range c.alive.all() {
			next[v] = reached[v]
			if reached[v] != all {
				gather(&next[v], &all, reached, c.graph.Neighbours(v))
				grew = grew || next[v] != reached[v]
			}
		}
		reached, next = next, reached
	}
	return reached
}

// gather adds to sum the sources that have reached any of the vertices. A hub
// soon has them all, and then it stops.
func gather(sum, all *batch, reached []batch, vertices []graph.Vertex) {
	const verticesPerLook = 16
	a, b, c, d := sum[0], sum[1], sum[2], sum[3]
	for len(vertices) > 0 && (a^all[0])|(b^all[1])|(c^all[2])|(d^all[3]) != 0 {
		some := min(len(vertices), verticesPerLook)
		for _, v := range vertices[:some] {
			from := &reached[v]
			a, b, c, d = a|from[0], b|from[1], c|from[2], d|from[3]
		}
		vertices = vertices[some:]
	}
	*sum = batch{a, b, c, d}
}

// payForCeiling renews the case's ceiling once its searches have cost as much as
// that does. It serves the peeling of a whole graph, where a hub makes many
// searches long.
func (c *checker) payForCeiling(work int) {
	c.searched += work
	if len(c.kept) > 0 || c.searched/c.problem.Hops() < c.pass() {
		return
	}
	c.searched = 0

	// A ball is its centre and the smaller balls of the centre's neighbours, each
	// of which has the centre too unless its radius is 0.
	tooHeavy := c.value + 1
	inner := make([]int, c.graph.N())
	for v := range c.alive.all() {
		inner[v] = min(c.weight(v), tooHeavy)
	}
	c.ceiling = zeroed(c.ceiling, c.graph.N())
	for radius := 1; radius <= c.problem.Hops(); radius++ {
		for v := range c.alive.all() {
			total, shared := c.weight(v), 0
			if radius > 1 {
				shared = c.weight(v)
			}
			for _, u := range c.graph.Neighbours(v) {
				if total < tooHeavy && c.alive.has(u) {
					total += inner[u] - shared
				}
			}
			c.ceiling[v] = min(total, tooHeavy)
		}
		if slices.Equal(inner, c.ceiling) && radius > 1 {
			break
		}
		copy(inner, c.ceiling)
	}
}
