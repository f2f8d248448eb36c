package draw

import (
	"context"
	"io"

	"github.com/kclub/kclub/graph"
)

const (
	memberFill    colour = 0x0b62a4
	memberEdge    colour = 0x4f93c9
	crowdedEdge   colour = 0x9cc2e2
	neighbourFill colour = 0xf1f3f5
	neighbourLine colour = 0x98a2ac
	neighbourEdge colour = 0xc9ced4
)

const (
	cornerRadius = 9.5
	dotRadius    = 3.5
)

// Club writes an SVG of the members of club, highlighted among the vertices
// that are adjacent to them. Each vertex holds its label, shortened if very
// long, and no two vertices touch.
//
// A picture holds at most 250 members, 80 neighbours, 1,500 edges and 110
// labels. Beyond that it shows the best linked, and a note in it says what is
// left out. If ctx ends first, Club writes nothing and returns its error.
func Club(ctx context.Context, w io.Writer, g *graph.Graph, club []graph.Vertex, title string) error {
	sc, err := newScene(g, club)
	if err != nil {
		return err
	}
	face, err := newTypeface()
	if err != nil {
		return err
	}
	labels := make([]block, len(sc.vertices))
	for i, v := range sc.vertices {
		if sc.labelled[i] {
			labels[i] = face.wrap(g.Label(v), labelSize, 110, 3)
		}
	}
	boxes, err := sc.arrange(ctx, labels)
	if err != nil {
		return err
	}

	low, high := bounds(boxes)
	size := high.minus(low)
	width := max(size.x+2*margin, 320)
	names := []string{counted(sc.allMembers, "member")}
	if sc.allNeighbours > 0 {
		names = append(names, counted(sc.allNeighbours, "neighbour")+" outside the club")
	}
	head, note := newHeading(face, title, names, width), face.wrap(sc.omissions(), labelSize, width-2*margin, 8)
	noteTop := head.bottom + size.y + margin
	height := noteTop
	if len(note.lines) > 0 {
		height += note.height() + margin
	}
	for i := range boxes {
		boxes[i].centre = boxes[i].centre.minus(low).plus(point{(width - size.x) / 2, head.bottom})
	}
	s := newSheet(face, point{width, height})
	head.draw(s, func(i int, centre point) { drawVertex(s, box{centre, point{5.5, 5.5}}, block{}, i == 0) })
	sc.drawEdges(s, boxes)
	for i, b := range boxes {
		drawVertex(s, b, labels[i], i < sc.members)
	}
	s.text(note, point{margin, noteTop + note.height()/2}, flushLeft, muted)
	return s.writeTo(w)
}

// arrange returns a box for each vertex that fits its label and meets no other.
func (sc scene) arrange(ctx context.Context, labels []block) ([]box, error) {
	boxes := make([]box, len(labels))
	for i, label := range labels {
		boxes[i].half = point{dotRadius, dotRadius}
		if sc.labelled[i] {
			boxes[i].half = point{max(cornerRadius, label.width/2+5), max(cornerRadius, label.height()/2+3)}
			if label.width < 1.2*labelSize {
				boxes[i].half.x = cornerRadius
			}
		}
	}
	at, err := stressLayout(ctx, sc.sub)
	if err != nil {
		return nil, err
	}
	spread(boxes, at)
	if err := separate(ctx, boxes); err != nil {
		return nil, err
	}
	return boxes, clearEdges(ctx, boxes, sc.sub)
}

// bounds returns two corners of the least rectangle around the boxes.
func bounds(boxes []box) (low, high point) {
	if len(boxes) > 0 {
		low, high = boxes[0].centre, boxes[0].centre
	}
	for _, b := range boxes {
		from, to := b.centre.minus(b.half), b.centre.plus(b.half)
		low, high = point{min(low.x, from.x), min(low.y, from.y)}, point{max(high.x, to.x), max(high.y, to.y)}
	}
	return low, high
}

// drawEdges draws the edges within the club over the others, and all of them
// the finer the more there are.
func (sc scene) drawEdges(s *sheet, boxes []box) {
	var within, outside []point
	for e := range sc.sub.Edges() {
		if int(e.V) < sc.members {
			within = append(within, boxes[e.U].centre, boxes[e.V].centre)
		} else {
			outside = append(outside, boxes[e.U].centre, boxes[e.V].centre)
		}
	}
	shade, width := memberEdge, 1.2
	if len(within)/2 > 200 {
		shade, width = crowdedEdge, 0.6
	}
	s.stroke(s.segments(outside...), neighbourEdge, 0.65*width)
	s.stroke(s.segments(within...), shade, width)
}

func drawVertex(s *sheet, b box, label block, member bool) {
	fill, line, text := neighbourFill, neighbourLine, ink
	if member {
		fill, line, text = memberFill, white, white
	}
	outline := s.rounded(b.centre, b.half, cornerRadius)
	s.fill(outline, fill)
	s.stroke(outline, line, 0.7)
	s.text(label, b.centre, centred, text)
}
