package draw

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
)

// A BarChart compares series of values over the same categories.
type BarChart struct {
	Title      string
	AxisLabel  string // what the values are
	Categories []string
	Series     []BarSeries
}

// A BarSeries has one value for each category. NaN or an infinity is missing.
type BarSeries struct {
	Name   string
	Values []float64
}

const (
	barHeight   = 9.0
	groupGap    = 8.0
	panelHeight = 900.0 // beyond which the categories go on in another panel
	maxPanels   = 4
	missingText = "n/a"
)

// Bars writes c as an SVG with a group of horizontal bars for each category, in
// the order of the legend. Each bar has its value beside it, so zero shows as
// "0", and a missing value as "n/a". A long chart is split into panels that
// stand side by side and have the same scale.
func Bars(w io.Writer, c BarChart) error {
	if len(c.Categories) == 0 || len(c.Series) == 0 {
		return errors.New("a bar chart needs a category and a series")
	}
	var names []string
	for _, series := range c.Series {
		if len(series.Values) != len(c.Categories) {
			return fmt.Errorf("series %q has %d values for %d categories", series.Name, len(series.Values), len(c.Categories))
		}
		names = append(names, series.Name)
	}
	face, err := newTypeface()
	if err != nil {
		return err
	}
	l := newBarLayout(face, c)
	width := margin + float64(l.panels)*l.panelWidth
	head := newHeading(face, c.Title, names, width)
	s := newSheet(face, point{width, head.bottom + float64(l.perPanel)*l.groupHeight + 22 + l.axisLabel.height() + margin})
	head.draw(s, func(i int, centre point) { drawBar(s, i, centre.x-9, centre.x+9, centre.y) })
	for panel := range l.panels {
		first := panel * l.perPanel
		l.drawPanel(s, point{margin + float64(panel)*l.panelWidth, head.bottom}, first, min(first+l.perPanel, len(c.Categories)))
	}
	return s.writeTo(w)
}

// A barLayout has the measures that all panels of a chart share.
type barLayout struct {
	BarChart
	axis       axis
	axisLabel  block
	categories []block

	panels, perPanel int
	groupHeight      float64
	labelWidth       float64
	axisStart        float64 // from the left of a panel
	axisLength       float64
	panelWidth       float64
}

func newBarLayout(face *typeface, c BarChart) barLayout {
	l := barLayout{BarChart: c, groupHeight: float64(len(c.Series))*barHeight + groupGap, axisLength: 300}
	var low, high, valueWidth float64
	for _, series := range c.Series {
		for _, v := range series.Values {
			if plottable(v) {
				low, high = min(low, shown(v)), max(high, shown(v))
			}
			valueWidth = max(valueWidth, face.width(valueText(v), smallSize)+4)
		}
	}
	l.axis = linearAxis(low, high)
	for _, category := range c.Categories {
		b := face.wrap(category, labelSize, 170, min(2, len(c.Series)))
		l.categories, l.labelWidth = append(l.categories, b), max(l.labelWidth, b.width)
	}
	n := len(c.Categories)
	l.panels = min(maxPanels, int(math.Ceil(float64(n)*l.groupHeight/panelHeight)))
	l.perPanel = (n + l.panels - 1) / l.panels
	if l.panels = (n + l.perPanel - 1) / l.perPanel; l.panels > 1 {
		l.axisLength = 220
	}
	l.labelWidth *= 1.1 // room for a viewer with a wider font
	l.axisStart = l.labelWidth + 8
	if low < 0 {
		l.axisStart += valueWidth
	}
	l.panelWidth = l.axisStart + l.axisLength + max(valueWidth, 16) + margin
	l.axisLabel = face.wrap(c.AxisLabel, labelSize, l.axisLength, 2)
	return l
}

// drawPanel draws the categories from first up to end, with their axis.
func (l barLayout) drawPanel(s *sheet, corner point, first, end int) {
	x := func(v float64) float64 { return corner.x + l.axisStart + l.axisLength*l.axis.share(v) }
	bottom := corner.y + float64(end-first)*l.groupHeight
	for _, tick := range l.axis.ticks {
		s.stroke(s.segments(point{x(tick), corner.y}, point{x(tick), bottom}), faint, 0.5)
		s.stroke(s.segments(point{x(tick), bottom}, point{x(tick), bottom + 3}), ink, 0.6)
		s.text(s.face.line(tickText(tick), labelSize), point{x(tick), bottom + 11}, centred, ink)
	}
	left := corner.x + l.axisStart
	s.text(l.axisLabel, point{left + l.axisLength/2, bottom + 22 + l.axisLabel.height()/2}, centred, ink)
	for category := first; category < end; category++ {
		top := corner.y + float64(category-first)*l.groupHeight
		s.text(l.categories[category], point{corner.x + l.labelWidth, top + l.groupHeight/2}, flushRight, ink)
		for i, series := range l.Series {
			v, y := series.Values[category], top+groupGap/2+(float64(i)+0.5)*barHeight
			text := s.face.line(valueText(v), smallSize)
			switch {
			case !plottable(v):
				s.text(text, point{x(0) + 3, y}, flushLeft, muted)
			case shown(v) < 0:
				drawBar(s, i, x(v), x(0), y)
				s.text(text, point{x(v) - 3, y}, flushRight, ink)
			default:
				// A sliver shows which series a zero belongs to.
				tip := max(x(shown(v)), x(0)+1.5)
				drawBar(s, i, x(0), tip, y)
				s.text(text, point{tip + 3, y}, flushLeft, ink)
			}
		}
	}
	s.stroke(s.segments(point{x(0), corner.y}, point{x(0), bottom}, point{left, bottom}, point{left + l.axisLength, bottom}), ink, 0.6)
}

// drawBar draws a bar of a series between two x, with its middle at y.
func drawBar(s *sheet, series int, from, to, y float64) {
	const half, pitch = barHeight/2 - 0.75, 6.0
	fill := seriesColour(series)
	outline := s.rectangle(point{from, y - half}, point{to, y + half})
	s.fill(outline, fill)
	// Each two series, one dark and one light, share the strokes of a hatching.
	rising, falling := []point{{0, half}, {4, -half}}, []point{{0, -half}, {4, half}}
	hatchings := [][]point{nil, rising, {{2, -half}, {2, half}}, falling, {{0, 0}, {3, 0}}}
	var ends []point
	for x := from + 1; x+4 <= to; x += pitch {
		for _, p := range hatchings[series/2%len(hatchings)] {
			ends = append(ends, p.plus(point{x, y}))
		}
	}
	s.stroke(s.segments(ends...), fill.contrast(), 0.7)
	s.stroke(outline, ink, 0.4)
}

// shown returns v, or zero if v is no more than a solver's rounding error.
func shown(v float64) float64 {
	if math.Abs(v) < 1e-9 {
		return 0
	}
	return v
}

func valueText(v float64) string {
	switch size := math.Abs(v); {
	case !plottable(v):
		return missingText
	case size < 1 || size >= 1e6:
		return strconv.FormatFloat(shown(v), 'g', 2, 64)
	case size < 100:
		return strconv.FormatFloat(v, 'f', 1, 64)
	default:
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
}
