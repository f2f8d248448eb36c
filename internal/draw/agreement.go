package draw

import (
	"errors"
	"io"
	"math"
)

// An AgreementChart compares measured means with published ones.
type AgreementChart struct {
	Title          string
	XLabel, YLabel string // by default "Published mean" and "Measured mean"
	Series         []AgreementSeries
}

// An AgreementSeries is a named group of points, drawn with one marker.
type AgreementSeries struct {
	Name   string
	Points []AgreementPoint
}

// An AgreementPoint is one cell of a table. It is left out, and counted in a
// note, if either mean is NaN or infinite. It has no bar if its error is.
type AgreementPoint struct {
	Published, Measured float64
	StandardError       float64 // of Measured
}

func (p AgreementPoint) missing() bool { return !plottable(p.Published) || !plottable(p.Measured) }

// bar returns the ends of the error bar.
func (p AgreementPoint) bar() (low, high float64) {
	if !plottable(p.StandardError) {
		return p.Measured, p.Measured
	}
	return p.Measured - math.Abs(p.StandardError), p.Measured + math.Abs(p.StandardError)
}

// Agreement writes c as an SVG scatter plot, with a bar of one standard error
// each way and the diagonal on which the two means are equal. Both axes have
// the same scale, logarithmic if the values span 1 to 4 powers of ten.
func Agreement(w io.Writer, c AgreementChart) error {
	const side, inset = 320.0, 8.0
	if len(c.Series) == 0 {
		return errors.New("an agreement chart needs a series")
	}
	face, err := newTypeface()
	if err != nil {
		return err
	}
	a, missing := c.axis()
	var names []string
	for _, series := range c.Series {
		names = append(names, series.Name)
	}
	note := "Bars reach one standard error each way."
	if missing > 0 {
		note += " Left out for want of a value: " + counted(missing, "point") + "."
	}
	tickWidth := 0.0
	for _, tick := range a.ticks {
		tickWidth = max(tickWidth, face.width(tickText(tick), labelSize))
	}
	xLabel, yLabel := a.label(face, c.XLabel, "Published mean", side), a.label(face, c.YLabel, "Measured mean", side)
	left := margin + yLabel.height() + 6 + tickWidth + 6
	width := left + side + tickWidth/2 + margin
	head := newHeading(face, c.Title, append(names, "equal means"), width)
	top, bottom, right := head.bottom, head.bottom+side, left+side
	foot := face.wrap(note, smallSize, width-2*margin, 2)
	footTop := bottom + 22 + xLabel.height() + 8
	s := newSheet(face, point{width, footTop + foot.height() + margin})
	at := func(x, y float64) point {
		return point{left + inset + (side-2*inset)*a.share(x), bottom - inset - (side-2*inset)*a.share(y)}
	}

	head.draw(s, func(i int, centre point) {
		if i < len(c.Series) {
			drawMarker(s, i, centre)
		} else {
			s.stroke(s.segments(centre.plus(point{-6, 5}), centre.plus(point{6, -5})), muted, 0.8)
		}
	})
	for _, tick := range a.ticks {
		p, text := at(tick, tick), face.line(tickText(tick), labelSize)
		s.stroke(s.segments(point{p.x, top}, point{p.x, bottom}, point{left, p.y}, point{right, p.y}), faint, 0.5)
		s.stroke(s.segments(point{p.x, bottom}, point{p.x, bottom + 3}, point{left, p.y}, point{left - 3, p.y}), ink, 0.6)
		s.text(text, point{p.x, bottom + 11}, centred, ink)
		s.text(text, point{left - 6, p.y}, flushRight, ink)
	}
	s.stroke(s.segments(point{left, bottom}, point{right, top}), muted, 0.8)
	s.stroke(s.rectangle(point{left, top}, point{right, bottom}), ink, 0.6)
	s.text(xLabel, point{left + side/2, bottom + 22 + xLabel.height()/2}, centred, ink)
	s.upright(yLabel, point{margin + yLabel.height()/2, top + side/2}, ink)
	s.text(foot, point{margin, footTop + foot.height()/2}, flushLeft, muted)
	for i, series := range c.Series {
		for _, p := range series.Points {
			if p.missing() {
				continue
			}
			if low, high := p.bar(); low < high {
				from, to, serif := at(p.Published, low), at(p.Published, high), point{2, 0}
				s.stroke(s.segments(from, to, from.minus(serif), from.plus(serif), to.minus(serif), to.plus(serif)), ink, 0.5)
			}
			drawMarker(s, i, at(p.Published, p.Measured))
		}
	}
	return s.writeTo(w)
}

// axis returns an axis that covers every point and bar, and the number of
// points that are missing.
func (c AgreementChart) axis() (a axis, missing int) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, series := range c.Series {
		for _, p := range series.Points {
			if p.missing() {
				missing++
				continue
			}
			from, to := p.bar()
			low, high = min(low, p.Published, from), max(high, p.Published, to)
		}
	}
	switch {
	case low > high:
		return linearAxis(0, 1), missing
	case low > 1e-300 && high >= 10*low && high <= 1e4*low:
		return logAxis(low/1.1, high*1.1), missing
	default:
		return linearAxis(low, high), missing
	}
}

// label sets the name of an axis, and says if the axis is logarithmic.
func (a axis) label(face *typeface, name, fallback string, width float64) block {
	if name == "" {
		name = fallback
	}
	if a.logarithmic {
		name += " (log scale)"
	}
	return face.wrap(name, labelSize, width, 2)
}

// drawMarker draws the marker of a series: one of five shapes, filled for the
// first five series and hollow for the next.
func drawMarker(s *sheet, series int, centre point) {
	shapes := [][]point{
		nil,
		{{-2.4, -2.4}, {2.4, -2.4}, {2.4, 2.4}, {-2.4, 2.4}},
		{{0, -3.6}, {3.2, 2.2}, {-3.2, 2.2}},
		{{0, -3.5}, {3, 0}, {0, 3.5}, {-3, 0}},
		{{0, 3.6}, {3.2, -2.2}, {-3.2, -2.2}},
	}
	outline := s.rounded(centre, point{2.7, 2.7}, 2.7)
	if corners := shapes[series%len(shapes)]; corners != nil {
		for i := range corners {
			corners[i] = corners[i].plus(centre)
		}
		outline = s.polygon(corners...)
	}
	if series/len(shapes)%2 == 0 {
		s.fill(outline, seriesColour(series))
		s.stroke(outline, ink, 0.4)
	} else {
		s.fill(outline, white)
		s.stroke(outline, seriesColour(series), 1.1)
	}
}
