package draw

import (
	"context"
	"math"

	"github.com/kclub/kclub/graph"
)

// A box is the room that a vertex takes, with its label inside.
type box struct {
	centre point
	half   point // half its width and height
}

// boxGap is the least distance between two boxes.
const boxGap = 5.0

// overlap returns how far b and c would have to part along x, or along y, to be
// boxGap apart. They collide if both are positive.
func (b box) overlap(c box) point {
	between := b.centre.minus(c.centre)
	return b.half.plus(c.half).plus(point{boxGap - math.Abs(between.x), boxGap - math.Abs(between.y)})
}

func (b box) collides(c box) bool {
	o := b.overlap(c)
	return o.x > 0 && o.y > 0
}

// crossedBy reports whether the segment from p to q touches or grazes b.
func (b box) crossedBy(p, q point) bool {
	half := b.half.plus(point{2, 2})
	middle, reach := p.plus(q).times(0.5).minus(b.centre), q.minus(p).times(0.5)
	x, y := math.Abs(reach.x), math.Abs(reach.y)
	return math.Abs(middle.x) < half.x+x && math.Abs(middle.y) < half.y+y &&
		math.Abs(middle.x*reach.y-middle.y*reach.x) < half.x*y+half.y*x
}

// spread puts the boxes at the given places, on a scale at which they cover a
// small share of the picture, and stretched to suit wide labels and wide pages.
func spread(boxes []box, at []point) {
	var area float64
	var halves, spreads point
	for i, b := range boxes {
		area += (2*b.half.x + 2*boxGap) * (2*b.half.y + 2*boxGap)
		halves = halves.plus(b.half)
		spreads = spreads.plus(point{at[i].x * at[i].x, at[i].y * at[i].y}.times(1 / float64(len(boxes))))
	}
	variance := spreads.x + spreads.y
	if variance == 0 {
		return
	}
	// Points spread evenly over a rectangle have deviations whose product is a
	// twelfth of its area. The floor is for layouts that are nearly a line.
	covered := 12 * max(math.Sqrt(spreads.x*spreads.y), variance/8)
	scale := math.Sqrt(4.2 * area / covered)
	stretch := 1.0
	if spreads.x < 2*spreads.y {
		stretch = min(1.3, 1.12*math.Pow(halves.x/halves.y, 0.2))
	}
	for i, p := range at {
		boxes[i].centre = point{p.x * stretch, p.y / stretch}.times(scale)
	}
}

// separate pushes colliding boxes apart until none is left. It enlarges the
// layout whenever pushing alone makes slow progress, so it always ends.
func separate(ctx context.Context, boxes []box) error {
	for round, collided := 1, true; collided; round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		collided = false
		for i := range boxes {
			b := &boxes[i]
			for j := range i {
				c := &boxes[j]
				if !b.collides(*c) {
					continue
				}
				o, between := b.overlap(*c), b.centre.minus(c.centre)
				push := point{math.Copysign(o.x/2+0.3, between.x), 0}
				if o.y < o.x {
					push = point{0, math.Copysign(o.y/2+0.3, between.y)}
				}
				b.centre, c.centre, collided = b.centre.plus(push), c.centre.minus(push), true
			}
		}
		if collided && round%20 == 0 {
			for i := range boxes {
				boxes[i].centre = boxes[i].centre.times(1.04)
			}
		}
	}
	return nil
}

// clearEdges nudges boxes off the edges that pass behind them, where a reader
// would see two edges that are not there. It makes no boxes collide, and leaves
// alone a picture that is too dense to gain.
func clearEdges(ctx context.Context, boxes []box, g *graph.Graph) error {
	const rounds, directions = 10, 10
	if g.N()*g.M() > 60_000 {
		return nil
	}
	homes := make([]point, len(boxes))
	for v, b := range boxes {
		homes[v] = b.centre
	}
	// A move of this length is as bad as one edge behind a box.
	const tolerated = 30.0
	cost := func(v graph.Vertex, b box) float64 {
		away := b.centre.minus(homes[v]).length() / tolerated
		return away*away + clutter(boxes, g, v, b)
	}
	for round := range rounds {
		for v := range graph.Vertex(g.N()) {
			if err := ctx.Err(); err != nil {
				return err
			}
			from, least := boxes[v], cost(v, boxes[v])
			for i := 0; i < directions && least > 0; i++ {
				sin, cos := math.Sincos(2 * math.Pi * (float64(i) + float64(round)/rounds) / directions)
				moved := box{from.centre.plus(point{cos, sin}.times(24 / float64(1+round%4))), from.half}
				if c := cost(v, moved); c < least {
					boxes[v], least = moved, c
				}
			}
		}
	}
	return nil
}

// clutter counts, with v in b, the edges behind v and the boxes in front of v's
// edges. A near miss of two boxes counts a little, and a collision is infinite.
func clutter(boxes []box, g *graph.Graph, v graph.Vertex, b box) (count float64) {
	const elbowRoom = 10
	for u := range graph.Vertex(g.N()) {
		if u == v {
			continue
		}
		other := boxes[u]
		if b.collides(other) {
			return math.Inf(1)
		}
		o := b.overlap(other)
		count += max(0, 1+min(o.x, o.y)/elbowRoom)
		for _, t := range g.Neighbours(u) {
			if t > u && t != v && b.crossedBy(other.centre, boxes[t].centre) {
				count++
			}
		}
		for _, t := range g.Neighbours(v) {
			if t != u && other.crossedBy(b.centre, boxes[t].centre) {
				count++
			}
		}
	}
	return count
}
