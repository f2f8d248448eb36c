package fractional

import (
	"cmp"
	"slices"
)

// longestPath is the largest k at which rows get connectors. Beyond it there are too many.
const longestPath = 8

const unreached = 2*longestPath + 1

// A separator is the scratch memory for parting a new member from some ends. Those are the
// earlier members that it is not far from.
type separator struct {
	ends []int32
	// bottleneck has vertices that are likely to be on all the paths that the pair has
	// too few of. It may be empty.
	bottleneck []int32

	tries     int // that are left for the row
	allowance int // the work that is left for the round

	sides      [2]side // that of the new member, and that of the ends
	inner      []int32 // the vertices of the short paths between the two sides
	state      []pathState
	cut, layer []int32
}

// A side has distances from one end of the paths.
type side struct {
	depth   []int8  // through alive vertices, up to about half of k
	reached []int32 // those that have a depth
	open    []int8  // for the inner vertices, through the open ones
}

type pathState uint8

const (
	offPaths pathState = iota
	closed
	open
)

func (s *separator) makeRoom(n int) {
	if len(s.state) >= n {
		return
	}
	s.state = make([]pathState, n)
	for i := range s.sides {
		s.sides[i] = side{depth: slices.Repeat([]int8{unreached}, n), open: make([]int8, n)}
	}
}

// findConnectors returns vertices with small parts, without which v is a partner of none of the
// ends. They are valid until the next call.
//
// A cut has a vertex of each short path, so a club has as many of its vertices as a pair needs
// paths. Where that is several, all but one of so many can be left out: those with the largest parts.
func (s *Solver) findConnectors(v int32) (connectors []int32, found bool) {
	const (
		mostConnectors = 32 // a longer row is soon met, and slows every pass
		workPerInner   = 128
	)
	k := s.node.Problem.Hops()
	if k < 2 || k > longestPath {
		return nil, false
	}
	began, radii := s.Work, [2]int8{int8(k - k/2), int8(k / 2)}
	defer func() {
		s.forgetPaths()
		s.allowance -= s.Work - began
	}()
	s.search(&s.sides[0], []int32{v}, radii[0])
	adjacent := slices.ContainsFunc(s.ends, func(end int32) bool { return s.sides[0].depth[end] == 1 })
	paths := s.node.Problem.Paths(adjacent)
	if paths == 0 || adjacent && len(s.ends) > 1 { // a path to one end could start with another, and so miss the cut
		return nil, false
	}
	s.search(&s.sides[1], s.ends, radii[1])
	s.findInner(radii)
	slices.SortFunc(s.inner, func(a, b int32) int { return cmp.Compare(s.pull[b], s.pull[a]) })
	s.Work += workPerInner * len(s.inner)

	needed := func(cut []int32) []int32 { return cut[min(paths-1, len(cut)):] }
	s.cutGreedily(int8(k))
	for _, side := range s.sides { // the first steps from either side are a cut too
		s.layer = slices.DeleteFunc(append(s.layer[:0], s.inner...), func(r int32) bool { return side.depth[r] != 1 })
		if s.partsOf(needed(s.layer)) < s.partsOf(needed(s.cut)) {
			s.cut, s.layer = s.layer, s.cut
		}
	}
	return needed(s.cut), len(s.cut) <= mostConnectors
}

func (s *Solver) partsOf(vertices []int32) (total int) {
	for _, v := range vertices {
		total += int(part(s.pull[v]))
	}
	return total
}

// search gives a depth to each alive vertex within radius of the sources.
func (s *Solver) search(side *side, sources []int32, radius int8) {
	const workPerReached = 16
	depth, alive, queue := side.depth, s.node.Alive, side.reached[:0]
	queue = append(queue, sources...)
	for _, v := range sources {
		depth[v] = 0
	}
	for head := 0; head < len(queue) && depth[queue[head]] < radius; head++ {
		next := depth[queue[head]] + 1
		for _, v := range s.around(queue[head]) {
			if depth[v] == unreached && alive.Has(int(v)) {
				depth[v] = next
				queue = append(queue, v)
			}
		}
	}
	side.reached = queue
	s.Work += workPerReached * len(queue)
}

// around returns v and its neighbours, and counts the work of going through them.
func (s *Solver) around(v int32) []int32 {
	const workPerNeighbour = 8
	neighbourhood := s.node.Subgraph.Neighbourhood(int(v))
	s.Work += workPerNeighbour * len(neighbourhood)
	return neighbourhood
}

// findInner begins with the vertices that both searches have reached, of which each short
// path has one, and goes back from those to each side.
func (s *Solver) findInner(radii [2]int8) {
	for _, v := range s.sides[0].reached {
		if s.sides[1].depth[v] != unreached {
			s.takeInner(v)
		}
	}
	middles := len(s.inner)
	for i, side := range s.sides {
		layer := s.inner[:middles]
		for left := radii[i] - 1; left > 0; left-- {
			end := len(s.inner)
			for _, from := range layer {
				s.stepBack(side.depth, from, left)
			}
			layer = s.inner[end:]
		}
	}
}

// stepBack takes the neighbours of an inner vertex from which a side is at most so far.
func (s *Solver) stepBack(depth []int8, from int32, left int8) {
	if depth[from] == 1 { // a path may as well go there at once
		return
	}
	for _, v := range s.around(from) {
		if depth[v] <= left {
			s.takeInner(v)
		}
	}
}

func (s *separator) takeInner(v int32) {
	if s.state[v] == offPaths && s.sides[0].depth[v] > 0 && s.sides[1].depth[v] > 0 {
		s.state[v] = closed
		s.inner = append(s.inner, v)
	}
}

// cutGreedily opens the inner vertices in turn, but for the bottleneck and each that would
// complete a short path. Those are the cut.
func (s *Solver) cutGreedily(k int8) {
	for _, side := range s.sides {
		for _, v := range s.inner {
			side.open[v] = unreached
			if side.depth[v] == 1 {
				side.open[v] = 1
			}
		}
	}
	s.cut = append(s.cut[:0], s.bottleneck...)
	for _, v := range s.inner {
		switch {
		case slices.Contains(s.bottleneck, v):
		case s.sides[0].open[v]+s.sides[1].open[v] <= k:
			s.cut = append(s.cut, v)
		default:
			s.state[v] = open
			s.passOn(s.sides[0].open, v, k)
			s.passOn(s.sides[1].open, v, k)
		}
	}
}

// passOn shortens the distances that the open vertex v can.
func (s *Solver) passOn(distance []int8, v int32, k int8) {
	next := distance[v] + 1
	if next >= k {
		return
	}
	for _, u := range s.around(v) {
		if s.state[u] == offPaths || distance[u] <= next {
			continue
		}
		distance[u] = next
		if s.state[u] == open {
			s.passOn(distance, u, k)
		}
	}
}

func (s *separator) forgetPaths() {
	for _, v := range s.inner {
		s.state[v] = offPaths
	}
	s.inner = s.inner[:0]
	for i := range s.sides {
		side := &s.sides[i]
		for _, v := range side.reached {
			side.depth[v] = unreached
		}
		side.reached = side.reached[:0]
	}
}
