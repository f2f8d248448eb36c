package proof

import (
	"iter"

	"github.com/kclub/kclub/graph"
)

// needs say that a club of the case which holds one vertex holds another.
type needs struct {
	list   []need
	latest []int32 // the position in list, from 1, of a vertex's last need
}

type need struct {
	vertex, connector graph.Vertex
	previous          int32 // the vertex's need before this one, as in latest
}

func (n *needs) add(vertex, connector graph.Vertex) {
	for known := range n.of(vertex) {
		if known == connector {
			return
		}
	}
	n.list = append(n.list, need{vertex, connector, n.latest[vertex]})
	n.latest[vertex] = int32(len(n.list))
}

// of yields what v needs.
func (n *needs) of(v graph.Vertex) iter.Seq[graph.Vertex] {
	return func(yield func(graph.Vertex) bool) {
		if len(n.list) == 0 {
			return
		}
		for at := n.latest[v]; at > 0; at = n.list[at-1].previous {
			if !yield(n.list[at-1].connector) {
				return
			}
		}
	}
}

// metBy reports whether b has v and all that v needs.
func (n *needs) metBy(b bitmap, v graph.Vertex) bool {
	for connector := range n.of(v) {
		if !b.has(connector) {
			return false
		}
	}
	return b.has(v)
}

// A route says through which neighbours of a kept vertex the short paths to a
// vertex leave it: none, just one, or several. For each such neighbour it has the
// bits of its number and, above those, their opposites. So a union of routes is
// their OR, and only that of different neighbours has a bit in both halves.
type route uint64

const routeHalf = 32

func through(r graph.Vertex) route { return route(uint32(r)) | route(^uint32(r))<<routeHalf }

func (r route) only() (neighbour graph.Vertex, is bool) {
	return graph.Vertex(uint32(r)), r != 0 && r&(r>>routeHalf) == 0
}

// linkTo finds, in one search, who is far from u without which of u's neighbours.
// A path that passes several of those counts for the last, as it can start there.
func (c *checker) linkTo(u graph.Vertex) {
	c.routes, c.passedOn = zeroed(c.routes, c.graph.N()), zeroed(c.passedOn, c.graph.N())
	routes, passedOn := c.routes, c.passedOn
	const settled = ^route(0) // no path changes it, and it needs nobody
	routes[u], passedOn[u] = settled, settled
	changed := c.queue[:0]
	for _, r := range c.graph.Neighbours(u) {
		if c.alive.has(r) {
			routes[r], passedOn[r] = settled, through(r)
			changed = append(changed, r)
		}
	}
	for depth := 2; depth <= c.problem.Hops() && len(changed) > 0; depth++ {
		for _, v := range changed {
			r := passedOn[v]
			for _, next := range c.graph.Neighbours(v) {
				routes[next] |= r
			}
		}
		if depth < c.problem.Hops() {
			changed = c.changedRoutes(u, changed[:0])
		}
	}
	c.queue = changed
	for v := range c.alive.all() {
		if connector, needed := routes[v].only(); needed {
			c.needs.add(v, connector)
		} else if routes[v] == 0 {
			c.delete(v)
		}
	}
}

// changedRoutes appends the vertices beyond u's neighbours that have news to pass on.
func (c *checker) changedRoutes(u graph.Vertex, changed []graph.Vertex) []graph.Vertex {
	for _, r := range c.graph.Neighbours(u) {
		c.passedOn[r] = c.routes[r]
	}
	for v := range c.alive.all() {
		if c.passedOn[v] != c.routes[v] {
			c.passedOn[v] = c.routes[v]
			changed = append(changed, v)
		}
	}
	return changed
}

// A ballSource is where balls come from.
type ballSource bool

const (
	bySearch  ballSource = false
	fromTable ballSource = true // quick, but they may be too large
)

// exactSource returns the quickest source of balls that are not too large.
func (c *checker) exactSource() ballSource { return ballSource(c.tableIsExact()) }

// nearWithNeeds returns the vertices within k of v and of all that v needs, or
// none if v is in no club. The set is valid until the next call.
func (c *checker) nearWithNeeds(v graph.Vertex, source ballSource) *set {
	near := &c.partners
	if source == fromTable {
		near.assign(c.table.row(v), c.alive)
	} else {
		c.search(v, near)
	}
	for connector := range c.needs.of(v) {
		if source == fromTable {
			near.intersect(c.table.row(connector))
		} else {
			c.search(connector, &c.other)
			near.intersect(c.other.bitmap)
		}
	}
	if !c.needs.metBy(near.bitmap, v) {
		near.reset(0)
	}
	return near
}

// possiblePartners returns the partners of v, taking no notice of the rules.
func (c *checker) possiblePartners(v graph.Vertex, source ballSource) *set {
	near := c.nearWithNeeds(v, source)
	for _, n := range c.needs.list {
		if !near.has(n.connector) {
			near.remove(n.vertex)
		}
	}
	return near
}

// exactPartners returns the partners of v.
func (c *checker) exactPartners(v graph.Vertex) *set {
	partners := c.possiblePartners(v, c.exactSource())
	c.applyRules(v, partners, func() bool { return false })
	return partners
}

// partnerAmong looks for a partner of v in a set without v.
func (c *checker) partnerAmong(v graph.Vertex, among *set) (partner graph.Vertex, found bool) {
	if c.knownApart(v, among) {
		return 0, false
	}
	partners := c.possiblePartners(v, c.exactSource())
	partners.intersect(among.bitmap)
	c.applyRules(v, partners, func() bool { return partners.size() == 0 })
	for u := range partners.within(c.alive) {
		return u, true
	}
	return 0, false
}

// knownApart reports whether the table shows that v has no partner in a set without v.
func (c *checker) knownApart(v graph.Vertex, among *set) bool {
	if c.table == nil {
		return false
	}
	near := c.table.row(v)
	if len(c.needs.list) > 0 {
		near = c.nearWithNeeds(v, fromTable).bitmap
	}
	for u := range among.within(near) {
		if c.needs.metBy(near, u) {
			return false
		}
	}
	return true
}
