// Package localsearch improves an incumbent by local search. Its effort is counted in
// work and not in time, so the same input and seed always give the same club.
package localsearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/search/ballmatrix"
	"github.com/kclub/kclub/internal/search/incumbent"
	"github.com/kclub/kclub/internal/search/reduce"
)

// A Search looks for better clubs in a core, in rounds. A round takes a region, and
// shrinks it to a club by way of cliques of partners. The region is the last club with some of
// the vertices that nearly fit it or, when that has long given nothing, a new part of
// the core. That suits networks. In a small random graph at k = 2, where a club is far
// smaller than a k-clique, annealing does better, and there it gets most of the work.
type Search struct {
	core    *reduce.Core
	best    *incumbent.Best
	rng     *rand.Rand
	seed    uint64
	others  []*Search      // for the other threads
	central []graph.Vertex // all of the core, the most central first

	club       []graph.Vertex // where the rounds have come to
	peak       int            // the best value since the last restart
	known      int            // the best club's value when the search last looked
	idle       int            // rounds since the peak
	restarts   int
	annealings int // runs so far

	shrinker
	rim rim
}

// New returns a search in the core as it is now, or nil if there is nothing to
// find or the best club is too large for bit matrices.
func New(ctx context.Context, core *reduce.Core, best *incumbent.Best, seed uint64) *Search {
	if core.Worth(core.Graph.Vertices()) <= best.Value() || len(best.Club()) >= largestRegion || ctx.Err() != nil {
		return nil
	}
	return newSearch(core.Copy(), best, core.Central(ctx, nil), seed, 0)
}

// Thread returns the search for a thread, from 0. Each has its own, which draws other numbers
// and shares the best club. One goroutine may call it at a time.
func (s *Search) Thread(thread int) *Search {
	if thread == 0 {
		return s
	}
	for len(s.others) < thread {
		s.others = append(s.others, newSearch(s.core, s.best, s.central, s.seed, len(s.others)+1))
	}
	return s.others[thread-1]
}

func newSearch(core *reduce.Core, best *incumbent.Best, central []graph.Vertex, seed uint64, thread int) *Search {
	rng := rand.New(rand.NewPCG(seed, 1+uint64(thread)))
	s := &Search{core: core, best: best, rng: rng, seed: seed, central: central, restarts: thread}
	s.shrinker = shrinker{core: s.core, rng: rng}
	s.clique.Rng, s.dropper.Noise, s.surveyor.LargestTable = rng, rng, core.Tuned.LargestSurveyed
	return s
}

// largestRegion keeps the balls of a region within 200 MB.
const largestRegion = ballmatrix.MaxVertices

// Run searches on for about the given work, in the units of [ballmatrix.Balls].
func (s *Search) Run(ctx context.Context, work int) {
	const annealedPerShrunk = 3
	if s == nil {
		return
	}
	if s.anneals() {
		share := work / (annealedPerShrunk + 1)
		s.anneal(ctx, work-share)
		work = share
	}
	for end := s.Work() + work; s.Work() < end && ctx.Err() == nil; {
		s.round(ctx)
	}
}

// Size returns the number of vertices that the search works on.
func (s *Search) Size() int {
	if s == nil {
		return 0
	}
	return s.core.Graph.N()
}

// Explore searches from a region, in original numbers, until its club stops growing.
// It returns the work that it took.
func (s *Search) Explore(ctx context.Context, region []graph.Vertex) int {
	if s == nil {
		return 0
	}
	before := s.Work()
	region, _ = s.core.Locate(region)
	s.restart(ctx, region)
	for s.club != nil && s.idle < briefPatience && ctx.Err() == nil {
		s.step(ctx)
	}
	return s.Work() - before
}

// round makes a step from the last club, or begins again.
func (s *Search) round(ctx context.Context) {
	switch {
	case s.restarts > 0 && s.best.Value() > s.known:
		s.adoptBest()
	case s.club == nil || s.idle > s.patience():
		s.restart(ctx, s.newRegion())
	default:
		s.step(ctx)
	}
}

// briefPatience is how many steps may fail before a club counts as a local optimum.
const briefPatience = 2

// patience returns how many steps may pass without a gain. A club near the best is
// worth many, once other places have been tried.
func (s *Search) patience() int {
	const membersPerStep = 8 // a small club has few neighbours to try
	tuned, best := s.core.Tuned, float64(s.best.Value())
	if 100*(best-float64(s.peak)) <= float64(100-tuned.NearPercent)*math.Abs(best) {
		return min(briefPatience*s.restarts, tuned.LongPatience, briefPatience+len(s.club)/membersPerStep)
	}
	return briefPatience
}

func (s *Search) restart(ctx context.Context, region []graph.Vertex) {
	s.club, s.peak, s.idle = nil, s.core.Problem.NoClub(), 0
	s.restarts++
	s.arrive(s.shrink(ctx, region, nil, s.peak))
}

// step widens the club and shrinks it again. It may get a little worse.
func (s *Search) step(ctx context.Context) {
	magnitude := max(s.peak, -s.peak)
	floor := s.peak - max(1, magnitude/len(s.club)) - magnitude/s.core.Tuned.MembersPerLoss
	s.arrive(s.shrink(ctx, s.widen(ctx), s.club, floor))
}

// arrive goes on from club, unless that is nil.
func (s *Search) arrive(club []graph.Vertex) {
	s.idle++
	if club == nil {
		return
	}
	s.club = club
	value := s.core.Problem.Value(club)
	if value > s.peak {
		s.peak, s.idle = value, 0
	}
	if value > s.best.Value() {
		s.best.Offer(s.core.Originals(club))
		s.known = s.best.Value()
	}
}

// adoptBest goes on from a best club that was found in another way.
func (s *Search) adoptBest() {
	s.known = s.best.Value()
	if club, whole := s.core.Locate(s.best.Club()); whole && len(club) > 0 {
		s.club, s.peak, s.idle = club, s.core.Problem.Value(club), 0
	}
}

// newRegion returns the most central vertices: by turns of the whole core, and
// of those near a vertex that is drawn at random, and is often central too.
func (s *Search) newRegion() []graph.Vertex {
	const (
		smallestRegion = 128
		roomyRegion    = 1 << 14 // its balls take 32 MB; a larger one gets only a fifth more than the club
	)
	club := len(s.best.Club())
	size := min(max(smallestRegion, s.core.Tuned.RegionPerClub*club), max(roomyRegion, club+club/5), largestRegion, len(s.central))
	if s.restarts == 0 || size <= club {
		return s.central[:size]
	}
	if s.restarts%2 == 0 { // which club a region leads to depends much on its size
		return s.central[:club+1+s.rng.IntN(size-club)]
	}
	centre := s.central[s.skewed(len(s.central))-1]
	if s.rng.IntN(2) == 0 { // in a mesh, the best club may be anywhere
		centre = s.central[s.rng.IntN(len(s.central))]
	}
	bfs := graph.NewBFS(s.core.Graph)
	// The half ball is a club itself, so it comes first.
	radius := s.core.K/2 + s.rng.IntN(2)
	inner := bfs.BallUpTo(size, radius, centre)
	region := slices.Concat(s.core.Required, inner[:min(len(inner), size)])
	bfs.Ball(s.core.K, centre)
	slices.Sort(region)
	region = slices.Compact(region)
	taken := len(region)
	if radius > s.core.K/2 {
		size = min(size, taken+s.skewed(size))
	}
	for _, v := range s.central {
		if len(region) >= size {
			break
		}
		_, near := bfs.Distance(v)
		if _, has := slices.BinarySearch(region[:taken], v); near && !has {
			region = append(region, v)
		}
	}
	const workPerLook = 32
	s.work += workPerLook * len(s.central)
	return region[:min(len(region), largestRegion)]
}

// skewed draws a number from 1 to most, whose logarithm is about uniform.
func (s *Search) skewed(most int) int {
	return min(most, int(math.Pow(float64(most+1), s.rng.Float64())))
}
